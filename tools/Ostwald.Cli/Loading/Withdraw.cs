using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Readings;

namespace Ostwald.Cli.Loading;

internal static class Withdraw
{
    private static readonly Option<string> ReasonOption = new("--reason")
    {
        Description = "Why it is wrong. The history keeps this.",
        HelpName = "TEXT",
        Required = true,
    };

    public static Command Command()
    {
        var verb = new Verb(
            "withdraw",
            "Undo the upload of an export or a production log. The file stays in the history.",
            "withdraw my-plant P1.csv --reason \"It is another plant's\""
        )
        {
            Common.Plant,
            StoredFile.Argument,
            ReasonOption,
        };
        return verb.PrintsAsync(RunAsync, Print);
    }

    private static async Task<WithdrawalReport> RunAsync(ParseResult parsed)
    {
        using var gateway = new Gateway();
        var sha256 = await StoredFile.HashAsync(gateway, parsed);
        var path = Gateway.Path(
            $"plants/{parsed.GetValue(Common.Plant)}/files/{sha256}",
            ("reason", parsed.GetValue(ReasonOption))
        );
        return await gateway.SendAsync<WithdrawalReport>(HttpMethod.Delete, path, body: null);
    }

    private static void Print(WithdrawalReport report) =>
        Show.Line(
            $"Withdrawn. Hours removed: {report.RemovedHours:N0}. Days of production changed: {report.ChangedDays:N0}."
        );
}
