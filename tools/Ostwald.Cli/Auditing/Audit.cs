using System.CommandLine;
using System.Text.Json;
using Ostwald.Audit.Verifying;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Cli.Auditing;

internal static class Audit
{
    private static readonly Argument<string[]> PlantsArgument = new("PLANT")
    {
        Description = "The default is every plant that the token reaches.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private static readonly Option<string[]> StatementsOption = new("--statement")
    {
        Description = "A file with a JWS that you kept. The record must still hold it, and all that it rests on.",
        HelpName = "F",
    };

    private static readonly Option<bool> DeepOption = new("--deep")
    {
        Description = "Also check every original, block and report against its hash.",
    };

    public static Command Command()
    {
        var verb = new Verb(
            "audit",
            "Find events that were edited, removed or reordered, and history cut short or rewritten.",
            "audit",
            "audit my-plant --statement P1.jws --key jwks.json --deep"
        )
        {
            PlantsArgument,
            StatementsOption,
            Common.Key,
            DeepOption,
        };
        return verb.PrintsAsync(RunAsync, Print, passes: audit => audit.Clean);
    }

    private static async Task<AuditResult> RunAsync(ParseResult parsed)
    {
        using var gateway = new Gateway();
        var statementFiles = parsed.GetValue(StatementsOption) ?? [];
        var keptStatements = statementFiles.Select(ReadStatement).ToList();
        var userKeys = KeyFile.Read(parsed.GetValue(Common.Key));
        var auditor = new Auditor(gateway, keptStatements, userKeys, parsed.GetValue(DeepOption));
        return await auditor.RunAsync(parsed.GetValue(PlantsArgument) ?? []);
    }

    private static KeptStatement ReadStatement(string file)
    {
        var jws = LocalFiles.ReadText(file).Trim();
        try
        {
            var payload = Jws.PayloadOf(jws);
            return new KeptStatement(jws, payload.Plant, payload.Id);
        }
        catch (JsonException)
        {
            throw new BadInputException("This is not a statement's JWS.", new Place(file));
        }
    }

    private static void Print(AuditResult audit)
    {
        Show.Lines("FAILED  ", audit.Problems);
        var verdict = audit.Clean ? "Clean" : $"{audit.Problems.Count} problems";
        var files = audit.Blobs == 0 ? "no stored files (--deep checks them)" : $"{audit.Blobs:N0} stored files";
        Show.Line(
            $"{verdict}: {audit.Events:N0} events in {audit.Streams} streams, {audit.Statements} statements, {files}."
        );
    }
}
