using Ostwald.Contracts.Results;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Cli.Showing;

internal static class ResultView
{
    private static readonly string[] CampaignHeaders =
    [
        "Campaign",
        "Kind",
        ">Hours",
        ">Down",
        ">Acid\nt",
        ">Flow\nm3/h",
        ">N2O\nmg/m3",
        ">N2O\nt",
        ">Factor\nkg/t",
    ];

    public static void Print(PlantResult result, bool withNotes)
    {
        var synthetic = result.Synthetic ? ", synthetic data" : "";
        Show.Heading($"{result.Name ?? result.Plant} ({result.Plant}), {result.Methodology}{synthetic}");
        if (result.Methodology != Methodology.Stated.Id && result.Methodology != Methodology.None.Id)
        {
            PrintEnvelope(result);
        }

        PrintCampaigns(result);
        if (result.Methodology != Methodology.None.Id)
        {
            PrintProjects(result);
            Show.Reduction(result.ReductionTonnesCo2e, result.Vintages);
        }

        Show.Findings(result.Findings, withNotes);
    }

    private static void PrintEnvelope(PlantResult result)
    {
        var limits = new List<string>();
        foreach (var parameter in EnvelopeParameter.All)
        {
            if (parameter.In(result.Envelope) is { } range)
            {
                var bounds = range.Min is { } min ? $"{min:0.##} to {range.Max:0.##}" : $"up to {range.Max:0.###}";
                limits.Add($"{parameter.Title} {bounds} {parameter.Unit}");
            }
        }

        limits.Add($"normal length {Show.Number(result.Envelope.NormalCampaignLengthTonnes)} t");
        Show.Line($"Envelope: {string.Join("; ", limits)}");
    }

    private static void PrintCampaigns(PlantResult result)
    {
        Show.Table(CampaignHeaders, result.Campaigns.Select(CampaignRow));

        // Alberta's means are shown at its own reference pressure. The mass is the same at either pressure.
        var referenceKPa = result
            .Campaigns.OfType<MeasuredResult>()
            .Select(campaign => campaign.AtReferenceConditions?.PressureKPa)
            .FirstOrDefault(pressure => pressure is not null);
        Show.Line($"Gas at 0 °C and {referenceKPa ?? Gas.NormalKPa} kPa.");
    }

    private static string[] CampaignRow(CampaignResult campaign)
    {
        var hours = Show.Number(campaign.OperatingHours);
        var acid = Show.Number(campaign.AcidTonnes);
        if (campaign is not MeasuredResult measured)
        {
            return [campaign.Id, KindOf(campaign), hours, "", acid, "", "", "", ""];
        }

        var atReference = measured.AtReferenceConditions;
        return
        [
            campaign.Id,
            KindOf(campaign),
            hours,
            Show.Number(measured.DowntimeHours),
            acid,
            Show.Number(atReference?.MeanFlowM3PerHour ?? measured.MeanFlowNm3PerHour),
            Show.Number(atReference?.MeanConcentrationMgPerM3 ?? measured.MeanConcentrationMgPerNm3, 1),
            Show.Number(measured.N2oTonnes, 2),
            Show.Factor(measured.EmissionFactor),
        ];
    }

    private static string KindOf(CampaignResult campaign) =>
        campaign switch
        {
            BaselineResult { Valid: false } => "baseline, invalid",
            BaselineResult { Provisional: true } => "baseline, open",
            BaselineResult => "baseline",
            ProjectResult => "project",
            _ => "historic",
        };

    private static void PrintProjects(PlantResult result)
    {
        var projects = result.Campaigns.OfType<ProjectResult>().ToList();
        if (projects.Count > 0)
        {
            Show.Table(
                ["Campaign", ">Baseline\nkg/t", ">Applied\nkg/t", ">Credited acid\nt", ">Reduction\nt CO2e", ""],
                projects.Select(ProjectRow)
            );
        }
    }

    private static string[] ProjectRow(ProjectResult project) =>
        [
            project.Id,
            Show.Factor(project.BaselineFactor),
            Show.Factor(project.AppliedFactor),
            Show.Number(project.CreditedAcidTonnes),
            Show.Number(project.ReductionTonnesCo2e, 1),
            project.Provisional ? "provisional" : "",
        ];
}
