using System.CommandLine;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Results;

namespace Ostwald.Cli.Auditing;

internal static class Replay
{
    public static Command Command()
    {
        var (plant, campaign) = (Verb.Plant(), Verb.Campaign());
        var asOf = new Option<string?>("--as-of")
        {
            Description = "Take the figures as they were recorded at this time.",
            HelpName = "TIME",
        };
        var deep = new Option<bool>("--deep")
        {
            Description = "Start from the original files, and not from the stored hours.",
        };
        return new Verb(
            "replay",
            "Recompute a campaign from the stored events, and compare with what was recorded.",
            "replay my-plant P1",
            "replay my-plant P1 --as-of 2026-03-01T12:00Z --deep"
        )
        {
            plant,
            campaign,
            asOf,
            deep,
        }.PrintsAsync(
            parsed =>
                Gateway.AskAsync<ReplayResult>(
                    Gateway.Path(
                        $"plants/{parsed.GetValue(plant)}/campaigns/{parsed.GetValue(campaign)}/replay",
                        ("asOf", parsed.GetValue(asOf)),
                        ("deep", parsed.GetValue(deep))
                    )
                ),
            Print,
            replay => replay.Matches
        );
    }

    private static void Print(ReplayResult replay)
    {
        static string[] Row(string title, CampaignResult? figures) =>
            [
                title,
                Show.Number(figures?.OperatingHours),
                Show.Number(figures?.AcidTonnes, 3),
                Show.Factor((figures as MeasuredResult)?.EmissionFactor),
                Show.Number((figures as ProjectResult)?.ReductionTonnesCo2e, 3),
            ];
        Show.Heading(
            $"{replay.Plant}, campaign {replay.Campaign}, as recorded at {replay.RecordedAt:yyyy-MM-dd HH:mm:ss} UTC"
        );
        Show.Table(
            ["", ">Hours", ">Acid, t", ">Factor, kg/t", ">Reduction, t CO2e"],
            [Row("Recorded", replay.Recorded), Row("Replayed", replay.Replayed)]
        );
        Show.Line($"Inputs: {string.Join(", ", replay.Inputs)}");
        if (replay.RulesChanged)
        {
            Show.Line(
                $"The rules have changed since: it was recorded under version {replay.RecordedRulesVersion}, and replayed under {replay.RulesVersion}."
            );
        }

        Show.Line(replay.Matches ? "They match exactly." : "They DIFFER:");
        replay.Differences.ToList().ForEach(difference => Show.Line($"  {difference}"));
    }
}
