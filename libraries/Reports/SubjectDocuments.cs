using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Results;
using Ostwald.Reports.Documents;
using Ostwald.Reports.Monitoring;
using Ostwald.Reports.Workbook;
using Ostwald.Reports.Years;

namespace Ostwald.Reports;

/// <summary>The report and the workbook of a campaign, a monitoring period or a year's emissions, by its id.</summary>
public static class SubjectDocuments
{
    /// <param name="subject">Null for the whole plant.</param>
    public static Document ReportOf(PlantEvidence evidence, string? subject)
    {
        if (!ReportingYear.IsId(subject ?? "", out var year))
        {
            return MonitoringReport.Of(evidence, subject);
        }

        return year.Scheme == Scheme.Cbam
            ? CbamReport.Of(evidence, evidence.Ledger.Report(year))
            : AnnualReport.Of(evidence, year.Year);
    }

    public static Task WriteWorkbookAsync(
        PlantEvidence evidence,
        string? subject,
        Stream target,
        CancellationToken cancel = default
    )
    {
        if (ReportingYear.IsId(subject ?? "", out var year))
        {
            return YearWorkbook.WriteAsync(evidence, evidence.Ledger.Report(year), target, cancel);
        }

        MonitoringPeriod.IsId(subject ?? "", out var period);
        return PlantWorkbook.WriteAsync(evidence, target, period, cancel);
    }
}
