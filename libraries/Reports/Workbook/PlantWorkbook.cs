using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.MonitoringPeriods;
using Ostwald.Plants.Methodologies;
using Ostwald.Reports.Spreadsheets;

namespace Ostwald.Reports.Workbook;

/// <summary>The whole calculation as live formulas, from the hourly values to the reductions.</summary>
public static class PlantWorkbook
{
    private const int MaxSheetName = 31;

    // Excel keeps "History" for itself.
    private static readonly string[] ReservedNames =
    [
        "Summary",
        "Settings",
        "Envelope",
        "Regulations",
        ReconciliationSheet.Name,
        "Checks",
        PeriodSheet.Name,
        StatedBaselineFormulas.Name,
        "History",
    ];

    /// <param name="period">Adds a sheet with its sums.</param>
    public static Task WriteAsync(
        PlantEvidence evidence,
        Stream target,
        MonitoringPeriod? period = null,
        CancellationToken cancel = default
    )
    {
        var ledger = evidence.Ledger;
        var settings = new SettingsSheet(ledger);
        var envelope = new EnvelopeSheet(ledger);
        var campaigns = CampaignSheets(ledger, settings, envelope);

        var baselines = new Dictionary<string, BaselineSheet>();
        foreach (var (hours, substitutes) in campaigns.Where(one => one.Hours.IsBaseline))
        {
            baselines.Add(hours.Run.Id, new BaselineSheet(hours, substitutes, settings, envelope.NormalLengthTonnes));
        }

        var reference = ledger.Reference is null ? null : baselines[ledger.Reference.Id];
        var regulations = new RegulationsSheet(ledger, settings, reference);

        IBaselineFormulas baseline =
            ledger.Methodology.Baseline == BaselineKind.Stated
                ? new StatedBaselineFormulas(ledger.Plant.StatedBaseline!)
                : new MeasuredBaselineFormulas(ledger, settings, envelope, baselines);
        var crediting = new ProjectSheets(ledger, settings, regulations, baseline);
        var projects = new List<ProjectFigures>();
        foreach (var (hours, substitutes) in campaigns.Where(one => !one.Hours.IsBaseline))
        {
            projects.Add(crediting.Complete(hours, substitutes));
        }

        var sums = period is null ? null : new PeriodSheet(ledger.Period(period), settings, projects);
        var checks = new ChecksSheet(evidence.Result, baselines.Values, projects, sums);
        Sheet[] sheets =
        [
            SummarySheet.Of(evidence, baselines.Values, projects, checks.Verdict),
            .. sums is null ? [] : new[] { sums.Sheet },
            settings.Sheet,
            .. baseline.Sheets,
            .. envelope.Sheet.Lines.Count > 1 || ledger.Methodology.HasBaselineCampaign
                ? [envelope.Sheet]
                : Array.Empty<Sheet>(),
            regulations.Sheet,
            .. campaigns.Select(one => one.Hours.Sheet),
            ReconciliationSheet.Of(evidence.Result),
            checks.Sheet,
        ];
        return Xlsx.WriteAsync(target, sheets, cancel);
    }

    // A sheet is named after its campaign, unless that id is too long or is taken. Excel ignores case in names.
    private static List<(CampaignSheet Hours, Substitutes Substitutes)> CampaignSheets(
        Ledger ledger,
        SettingsSheet settings,
        EnvelopeSheet envelope
    )
    {
        var substitution = new Substitution(settings);
        var taken = new HashSet<string>(ReservedNames, StringComparer.OrdinalIgnoreCase);
        var sheets = new List<(CampaignSheet Hours, Substitutes Substitutes)>();
        foreach (var (index, campaign) in ledger.Monitored.Index())
        {
            var canUseId = campaign.Id.Length <= MaxSheetName && !taken.Contains(campaign.Id);
            var name = canUseId ? campaign.Id : $"Campaign {index + 1}";
            taken.Add(campaign.Id);

            var hours = new CampaignSheet(name, campaign, ledger.Methodology, envelope);
            var substitutes = substitution.AddTo(hours);
            sheets.Add((hours, substitutes));
        }

        return sheets;
    }
}
