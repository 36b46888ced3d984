using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Readings;

namespace Ostwald.Cli.Loading;

internal static class Reread
{
    private static readonly Option<string> ReasonOption = new("--reason")
    {
        Description = "Why it is read again. The history keeps this.",
        HelpName = "TEXT",
        Required = true,
    };

    public static Command Command()
    {
        var verb = new Verb(
            "reread",
            "Read a stored export or production log again under today's reader.",
            "reread my-plant P1.csv --reason \"The reader was corrected\""
        )
        {
            Common.Plant,
            StoredFile.Argument,
            ReasonOption,
        };
        return verb.PrintsAsync(RunAsync, Print);
    }

    private static async Task<RereadReport> RunAsync(ParseResult parsed)
    {
        using var gateway = new Gateway();
        var plant = parsed.GetValue(Common.Plant);
        var sha256 = await StoredFile.HashAsync(gateway, parsed);
        var path = Gateway.Path($"plants/{plant}/files/{sha256}/reread", ("reason", parsed.GetValue(ReasonOption)));
        return await gateway.SendAsync<RereadReport>(HttpMethod.Post, path, body: null);
    }

    private static void Print(RereadReport report)
    {
        if (!report.Changed)
        {
            Show.Line($"Version {report.ReaderVersion} of the reader has already read this file. Nothing changed.");
            return;
        }

        Show.Line(
            $"Read again under version {report.ReaderVersion} of the reader. "
                + $"Hours stored again: {report.StoredHours:N0}. Days of production changed: {report.ChangedDays:N0}."
        );
    }
}
