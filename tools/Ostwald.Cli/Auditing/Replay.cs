using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Results;

namespace Ostwald.Cli.Auditing;

internal static class Replay
{
    private static readonly Option<string?> AsOfOption = new("--as-of")
    {
        Description = "Take the figures as they were recorded at this time.",
        HelpName = "TIME",
    };

    private static readonly Option<bool> DeepOption = new("--deep")
    {
        Description = "Start from the original files, and not from the stored hours.",
    };

    public static Command Command()
    {
        var verb = new Verb(
            "replay",
            "Recompute a campaign from the stored events, and compare with what was recorded.",
            "replay my-plant P1",
            "replay my-plant P1 --as-of 2026-03-01T12:00Z --deep"
        )
        {
            Common.Plant,
            Common.Campaign,
            AsOfOption,
            DeepOption,
        };
        return verb.PrintsAsync(RunAsync, Print, passes: replay => replay.Matches);
    }

    private static Task<ReplayResult> RunAsync(ParseResult parsed)
    {
        var path = Gateway.Path(
            $"plants/{parsed.GetValue(Common.Plant)}/campaigns/{parsed.GetValue(Common.Campaign)}/replay",
            ("asOf", parsed.GetValue(AsOfOption)),
            ("deep", parsed.GetValue(DeepOption))
        );
        return Gateway.AskAsync<ReplayResult>(path);
    }

    private static void Print(ReplayResult replay)
    {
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
                $"The rules have changed since: it was recorded under version {replay.RecordedRulesVersion}, "
                    + $"and replayed under {replay.RulesVersion}."
            );
        }

        Show.Line(replay.Matches ? "They match exactly." : "They DIFFER:");
        Show.Lines("  ", replay.Differences);
    }

    private static string[] Row(string title, CampaignResult? figures) =>
        [
            title,
            Show.Number(figures?.OperatingHours),
            Show.Number(figures?.AcidTonnes, 3),
            Show.Factor((figures as MeasuredResult)?.EmissionFactor),
            Show.Number((figures as ProjectResult)?.ReductionTonnesCo2e, 3),
        ];
}
