using Ostwald.Contracts.Results;
using Ostwald.Plants.Hours;

namespace Ostwald.Cli.Showing;

internal static class ResultView
{
    public static void Print(PlantResult result, bool withNotes)
    {
        Show.Heading(
            $"{result.Name ?? result.Plant} ({result.Plant}), {result.Methodology}{(result.Synthetic ? ", synthetic data" : "")}"
        );
        var limits = EnvelopeParameter
            .All.Where(parameter => parameter.In(result.Envelope) is not null)
            .Select(parameter =>
                parameter.In(result.Envelope) is { Min: { } min } range
                    ? $"{parameter.Title} {min:0.##} to {range.Max:0.##} {parameter.Unit}"
                    : $"{parameter.Title} up to {parameter.In(result.Envelope)!.Max:0.###} {parameter.Unit}"
            );
        Show.Line(
            $"Envelope: {string.Join("; ", limits.Append($"normal length {Show.Number(result.Envelope.NormalCampaignLengthTonnes)} t"))}"
        );

        // Alberta's means are shown at its own pressure. Mass is the same either way.
        var kPa = result
            .Campaigns.OfType<MeasuredResult>()
            .Select(campaign => campaign.AtReferenceConditions?.PressureKPa)
            .FirstOrDefault(pressure => pressure is not null);
        Show.Table(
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
            ],
            result.Campaigns.Select(campaign =>
                campaign is MeasuredResult measured
                    ? new[]
                    {
                        campaign.Id,
                        KindOf(campaign),
                        Show.Number(campaign.OperatingHours),
                        Show.Number(measured.DowntimeHours),
                        Show.Number(campaign.AcidTonnes),
                        Show.Number(measured.AtReferenceConditions?.MeanFlowM3PerHour ?? measured.MeanFlowNm3PerHour),
                        Show.Number(
                            measured.AtReferenceConditions?.MeanConcentrationMgPerM3
                                ?? measured.MeanConcentrationMgPerNm3,
                            1
                        ),
                        Show.Number(measured.N2oTonnes, 2),
                        Show.Factor(measured.EmissionFactor),
                    }
                    :
                    [
                        campaign.Id,
                        KindOf(campaign),
                        Show.Number(campaign.OperatingHours),
                        "",
                        Show.Number(campaign.AcidTonnes),
                        "",
                        "",
                        "",
                        "",
                    ]
            )
        );
        Show.Line($"Gas at 0 °C and {kPa ?? 101.325} kPa.");
        if (result.Campaigns.OfType<ProjectResult>().ToList() is { Count: > 0 } projects)
        {
            Show.Table(
                ["Campaign", ">Baseline\nkg/t", ">Applied\nkg/t", ">Credited acid\nt", ">Reduction\nt CO2e", ""],
                projects.Select(project =>
                    new[]
                    {
                        project.Id,
                        Show.Factor(project.BaselineFactor),
                        Show.Factor(project.AppliedFactor),
                        Show.Number(project.CreditedAcidTonnes),
                        Show.Number(project.ReductionTonnesCo2e, 1),
                        project.Provisional ? "provisional" : "",
                    }
                )
            );
        }

        Show.Line(
            $"Reduction: {Show.Number(result.ReductionTonnesCo2e, 1)} t CO2e{(result.Vintages.Count == 0 ? "" : $" ({string.Join("; ", result.Vintages.Select(year => $"{year.Key}: {Show.Number(year.Value, 1)}"))})")}"
        );
        Show.Findings(result.Findings, withNotes);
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
}
