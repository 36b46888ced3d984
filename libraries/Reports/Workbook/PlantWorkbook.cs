using Ostwald.Reports.Spreadsheets;

namespace Ostwald.Reports.Workbook;

/// <summary>The whole calculation as live formulas, from the hourly values to the reductions.</summary>
public static class PlantWorkbook
{
    private const int MaxSheetName = 31;

    public static Task WriteAsync(PlantEvidence evidence, Stream target, CancellationToken cancel = default)
    {
        var ledger = evidence.Ledger;
        var (settings, envelope) = (new SettingsSheet(ledger), new EnvelopeSheet(ledger));
        var substitution = new Substitution(settings);

        // Excel keeps "History" for itself.
        HashSet<string> taken = new(
            ["Summary", "Settings", "Envelope", "Regulations", "Checks", "History"],
            StringComparer.OrdinalIgnoreCase
        );
        var campaigns = ledger
            .Monitored.Select(
                (campaign, index) =>
                    new CampaignSheet(
                        campaign.Id.Length <= MaxSheetName && taken.Add(campaign.Id)
                            ? campaign.Id
                            : $"Campaign {index + 1}",
                        campaign,
                        ledger.Methodology,
                        envelope
                    )
            )
            .Select(hours => (Hours: hours, Substitutes: substitution.AddTo(hours)))
            .ToList();
        var baselines = campaigns
            .Where(one => one.Hours.IsBaseline)
            .ToDictionary(
                one => one.Hours.Run.Id,
                one => new BaselineSheet(one.Hours, one.Substitutes, settings, envelope.NormalLengthTonnes)
            );
        var regulations = new RegulationsSheet(
            ledger,
            settings,
            ledger.Reference is { } reference ? baselines[reference.Id] : null
        );
        var crediting = new ProjectSheets(ledger, settings, envelope, regulations, baselines);
        var projects = campaigns
            .Where(one => !one.Hours.IsBaseline)
            .Select(one => crediting.Complete(one.Hours, one.Substitutes))
            .ToList();
        var checks = new ChecksSheet(evidence.Result, baselines.Values, projects);
        return Xlsx.WriteAsync(
            target,
            [
                SummarySheet.Of(evidence, baselines.Values, projects, checks.Verdict),
                settings.Sheet,
                envelope.Sheet,
                regulations.Sheet,
                .. campaigns.Select(one => one.Hours.Sheet),
                checks.Sheet,
            ],
            cancel
        );
    }
}
