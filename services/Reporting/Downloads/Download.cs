using System.Globalization;
using System.Text;
using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Reports;
using Ostwald.Reports.Documents;
using Ostwald.Reports.Monitoring;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Reporting.Downloads;

internal static class Download
{
    public const string XlsxType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
    private const string Route = $"{Routes.Plant}/reports";

    public static void Map(WebApplication app)
    {
        app.MapGet($"{Route}/workbook", WorkbookAsync)
            .Produces<Stream>(contentType: XlsxType)
            .For(
                Permission.Read,
                "getWorkbook",
                "The plant's calculation as a workbook of live formulas, from the hourly values to the reductions. "
                    + "With 'period' it has that period's sums too. With 'report' it is that year's emissions instead."
            );
        app.MapReport(
            "monitoring/{campaign}",
            "getMonitoringReport",
            "The report of a campaign, of a period such as 2008-11-20~2009-01-05, or of a year such as cbam~2026.",
            (string id, string campaign, string? format, HttpContext context) =>
                ReportAsync(id, $"{campaign}-monitoring", format, context, evidence =>
                    SubjectDocuments.ReportOf(evidence, campaign)
                )
        );
        app.MapReport(
                "daily",
                "getDailyReport",
                "The local day 'date' (YYYY-MM-DD), hour by hour.",
                (string id, string? date, string? format, HttpContext context) =>
                {
                    var day = FirstDay("date", date, "yyyy-MM-dd");
                    return ReportAsync(id, $"{date}", format, context, evidence => PeriodReport.Daily(evidence, day));
                }
            )
            .Needs("date");
        app.MapReport(
                "monthly",
                "getMonthlyReport",
                "The local 'month' (YYYY-MM), day by day.",
                (string id, string? month, string? format, HttpContext context) =>
                {
                    var first = FirstDay("month", month, "yyyy-MM");
                    return ReportAsync(id, $"{month}", format, context, evidence =>
                        PeriodReport.Monthly(evidence, first.Year, first.Month)
                    );
                }
            )
            .Needs("month");
        app.MapReport(
                "annual",
                "getAnnualReport",
                "The emissions of the local 'year' (YYYY) under the EU ETS.",
                (string id, string? year, string? format, HttpContext context) =>
                {
                    var first = FirstDay("year", year, "yyyy");
                    return ReportAsync(id, $"{year}", format, context, evidence =>
                        AnnualReport.Of(evidence, first.Year)
                    );
                }
            )
            .Needs("year");
        DownloadFleet.Map(app);
    }

    private static RouteHandlerBuilder MapReport(
        this WebApplication app,
        string path,
        string operation,
        string summary,
        Delegate handler
    ) =>
        app.MapGet($"{Route}/{path}", handler)
            .Produces<Stream>(StatusCodes.Status200OK, "text/html", "application/pdf")
            .For(Permission.Read, operation, $"{summary} 'format' is html or pdf.");

    private static DateOnly FirstDay(string name, string? text, string pattern)
    {
        var isDate = DateTime.TryParseExact(
            text,
            pattern,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var first
        );
        if (!isDate || !PlantTime.IsPlausibleYear(first.Year))
        {
            throw BadInputException.At(
                name,
                $"Give the {name} as {pattern.ToUpperInvariant()}, {PlantTime.PlausibleYears}."
            );
        }

        return DateOnly.FromDateTime(first);
    }

    private static Task<IResult> WorkbookAsync(string id, string? period, string? report, HttpContext context) =>
        CurrentEvidence.UseAsync(id, context, async evidence =>
        {
            var file = Upload.Scratch();
            context.Response.RegisterForDispose(file);
            var subject =
                report is not null ? ReportingYear.Parse(report).Id
                : period is not null ? MonitoringPeriod.Parse(period).Id
                : null;
            await SubjectDocuments.WriteWorkbookAsync(evidence, subject, file, context.RequestAborted);
            file.Position = 0;
            return TypedResults.File(file, XlsxType, $"{id}.xlsx");
        });

    private static Task<IResult> ReportAsync(
        string plant,
        string name,
        string? format,
        HttpContext context,
        Func<PlantEvidence, Document> report
    )
    {
        BadInputException.Unless(format is null or "html" or "pdf", "format", "Use html or pdf.");
        return CurrentEvidence.UseAsync(plant, context, evidence =>
            Task.FromResult(AsFile(report(evidence), $"{plant}-{name}", format))
        );
    }

    private static IResult AsFile(Document report, string name, string? format)
    {
        if (format == "pdf")
        {
            return TypedResults.File(Pdf.Of(report), "application/pdf", $"{name}.pdf");
        }

        return TypedResults.File(Encoding.UTF8.GetBytes(Html.Of(report)), "text/html; charset=utf-8", $"{name}.html");
    }
}
