using Ostwald.Cli.Showing;
using Ostwald.Contracts.Auditing;

namespace Ostwald.Cli.Auditing;

/// <summary>Says what today's rules would give, after an answer that was reached under earlier ones.</summary>
internal static class TodaysRules
{
    public static void Print(TodaysFigures? today)
    {
        if (today is null)
        {
            return;
        }

        var outcome = today.Differences.Count == 0 ? "the same figures." : "other figures:";
        Show.Line($"{Introduction(today.RulesVersion)} {outcome}");
        Show.Lines("  ", today.Differences);
    }

    public static void Print(TodaysTonnes? today)
    {
        if (today is not null)
        {
            Show.Line(
                $"{Introduction(today.RulesVersion)} {Show.Number(today.ToTonnesCo2e, 1)} t CO2e at the later time."
            );
        }
    }

    private static string Introduction(string version) =>
        $"That is under the rules of the time. Today's, version {version}, would give";
}
