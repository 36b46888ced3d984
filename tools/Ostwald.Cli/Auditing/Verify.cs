using System.CommandLine;
using Ostwald.Audit.Bundles;
using Ostwald.Audit.Verifying;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Annual;

namespace Ostwald.Cli.Auditing;

internal static class Verify
{
    private static readonly Argument<string> BundleArgument = new("BUNDLE") { Description = "An evidence bundle." };

    public static Command Command()
    {
        var verb = new Verb(
            "verify",
            "Check every file, link and signature of a bundle, and recompute it. Needs no server or network.",
            "verify P1.zip --key jwks.json"
        )
        {
            BundleArgument,
            Common.Key,
        };
        return verb.Prints(Run, Print, passes: verdict => verdict.Verified);
    }

    private static BundleVerdict Run(ParseResult parsed)
    {
        var bundle = LocalFiles.Input(parsed.GetRequiredValue(BundleArgument));
        var userKeys = KeyFile.Read(parsed.GetValue(Common.Key));
        return BundleVerifier.Verify(bundle, userKeys, LocalFiles.Scratch);
    }

    private static void Print(BundleVerdict verdict)
    {
        Show.Lines("ok      ", verdict.Checks);
        Show.Line(Conclusion(verdict));
        TodaysRules.Print(verdict.UnderTodaysRules);
    }

    private static string Conclusion(BundleVerdict verdict)
    {
        if (verdict.Failure is { } failure)
        {
            return $"FAILED  {failure}";
        }

        if (verdict.Statement is { } statement)
        {
            var key = verdict.KeySource == KeySource.User ? "your key" : "the bundle's own key";
            var revocation = statement.RevocationReason is null ? "" : $" It revokes {statement.Replaces}.";
            return $"Verified: statement {statement.Id}, {statement.Headline()}, "
                + $"signed by {statement.VerifiedBy}, with {key}.{revocation}";
        }

        var reduction =
            verdict.Emissions is { } emissions ? $", {emissions.Headline()}"
            : verdict.Campaign is ProjectResult project ? $", {Show.Number(project.ReductionTonnesCo2e, 1)} t CO2e"
            : "";
        return $"Verified, unsigned: {verdict.Plant}, {Claim.NameOf(verdict.Campaign?.Id ?? "")}{reduction}.";
    }
}
