using System.CommandLine;

namespace Ostwald.Cli.Commands;

/// <summary>The arguments and options that several commands take.</summary>
internal static class Common
{
    public static Argument<string> Folder { get; } =
        new("FOLDER") { Description = "A folder with plant.json and readings/." };

    public static Argument<string> Plant { get; } = new("PLANT") { Description = "The plant's id." };

    public static Argument<string> Campaign { get; } = new("CAMPAIGN") { Description = "The campaign's id." };

    public static Option<string?> Methodology { get; } =
        new("--methodology")
        {
            Description =
                "Calculate under another: am0034-v2, am0034-v3.4, am0034-v5, alberta-2008-draft, alberta-2009 "
                + "or stated-baseline.",
            HelpName = "ID",
        };

    public static Option<int> Year { get; } =
        new("--year") { Description = "The local calendar year.", Required = true };

    public static Option<bool> Notes { get; } =
        new("--notes") { Description = "List the findings that are only notes too." };

    public static Option<string?> Workbook { get; } =
        new("--workbook")
        {
            Description = "Write the calculation as a workbook of live formulas.",
            HelpName = "F.xlsx",
        };

    public static Option<string?> Report { get; } =
        new("--report")
        {
            Description = "Write the report: a PDF if the name ends in .pdf, and otherwise one HTML page.",
            HelpName = "F.html",
        };

    public static Option<string?> Key { get; } =
        new("--key")
        {
            Description = "The operator's public key, got by a way that you trust: a JWKS, a JWK or a PEM file.",
            HelpName = "F",
        };
}
