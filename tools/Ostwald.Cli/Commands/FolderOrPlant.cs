using System.CommandLine;
using Ostwald.Cli.Calculating;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Cli.Commands;

/// <summary>For a command that can read a folder, or ask the system.</summary>
internal static class FolderOrPlant
{
    public static Argument<string?> Folder { get; } =
        new("FOLDER") { Description = Common.Folder.Description, Arity = ArgumentArity.ZeroOrOne };

    public static Option<string?> Plant { get; } =
        new("--plant")
        {
            Description = "Ask the system about this plant, in place of reading a folder.",
            HelpName = "ID",
        };

    /// <summary>Null if the system is to be asked.</summary>
    public static string? FolderOf(ParseResult parsed)
    {
        var folder = parsed.GetValue(Folder);
        BadInputException.Unless(
            folder is null != parsed.GetValue(Plant) is null,
            "",
            "Give either a FOLDER or --plant."
        );
        BadInputException.Unless(
            folder is not null || !Documents.AreAsked(parsed),
            "--plant",
            "The system's report and workbook come from 'ostwald export'."
        );
        return folder;
    }
}
