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
        Show.Heading($"{replay.Plant}, campaign {replay.Campaign}, {When(replay)}");
        Show.Table(["", ">Hours", ">Acid, t", ">Factor, kg/t", ">Reduction, t CO2e"], Rows(replay));
        Show.Line($"Inputs: {string.Join(", ", replay.Inputs)}");

        // Only a server of release 0.1.0 replays under other rules than the recorded ones.
        if (replay.RulesChanged)
        {
            Show.Line(
                $"The rules have changed since: it was recorded under version {replay.RecordedRulesVersion}, "
                    + $"and replayed under {replay.RulesVersion}."
            );
        }

        Show.Line(Conclusion(replay));
        Show.Lines("  ", replay.Differences);
        if (replay.CheckedEarlier is { } earlier)
        {
            Show.Line(
                $"The events up to {earlier} were checked earlier, and are untouched since. --deep reads them anew."
            );
        }

        TodaysRules.Print(replay.UnderTodaysRules);
    }

    private static string When(ReplayResult replay)
    {
        var time = $"{replay.RecordedAt:yyyy-MM-dd HH:mm:ss} UTC";
        return replay.ComparedWith == ComparedWith.RecordedResult
            ? $"as recorded at {time}"
            : $"from what was entered up to {time}";
    }

    private static IEnumerable<string[]> Rows(ReplayResult replay)
    {
        if (replay.ComparedWith != ComparedWith.Nothing)
        {
            yield return Row(
                replay.ComparedWith == ComparedWith.PresentFigures ? "Present" : "Recorded",
                replay.Recorded
            );
        }

        yield return Row("Replayed", replay.Replayed);
        if (replay.UnderTodaysRules is { } today)
        {
            yield return Row("Today's rules", today.Figures);
        }
    }

    private static string Conclusion(ReplayResult replay)
    {
        if (replay.ComparedWith != ComparedWith.Nothing)
        {
            return replay.Matches ? "They match exactly." : "They DIFFER:";
        }

        const string NotCompared = "No figure was recorded for that time, so there is none to compare with.";
        return replay.Matches ? $"{NotCompared} The events are intact." : $"{NotCompared} The events are DAMAGED:";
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
