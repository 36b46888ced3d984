using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Auditing;

namespace Ostwald.Cli.Auditing;

internal static class History
{
    public static Command Command()
    {
        var verb = new Verb("history", "List who changed what, when and why.", "history my-plant") { Common.Plant };
        return verb.PrintsAsync(RunAsync, Print);
    }

    private static Task<List<HistoryEntry>> RunAsync(ParseResult parsed) =>
        Gateway.AskAsync<List<HistoryEntry>>(Gateway.Path($"plants/{parsed.GetValue(Common.Plant)}/history"));

    private static void Print(List<HistoryEntry> entries)
    {
        foreach (var entry in entries)
        {
            var reason = entry.Reason is null ? "" : $"  because: {entry.Reason}";
            Show.Line($"{entry.Time:yyyy-MM-dd'T'HH:mm:ss.fff'Z'}  {entry.Author}  {entry.Position}{reason}");
            Show.Lines("    ", entry.Changes);
        }
    }
}
