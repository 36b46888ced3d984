using System.CommandLine;
using System.Text;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Json;

namespace Ostwald.Cli.Calculating;

internal static class Init
{
    private const string DefaultFolder = ".";

    // Not a DefaultValueFactory: the help would repeat its value in the list of commands.
    private static readonly Argument<string?> FolderArgument = new("FOLDER")
    {
        Description = $"Where to put it. [default: {DefaultFolder}]",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static Command Command()
    {
        var verb = new Verb(
            "init",
            "Write a starter plant.json, its JSON schema, and an empty readings/ folder.",
            "init my-plant"
        )
        {
            FolderArgument,
        };
        return verb.Prints(Run, Print);
    }

    private static WrittenFile Run(ParseResult parsed)
    {
        var folder = parsed.GetValue(FolderArgument) ?? DefaultFolder;
        var file = Path.Combine(folder, "plant.json");
        if (File.Exists(file))
        {
            throw new BadInputException("This file exists, and is left as it is.", new Place(file));
        }

        Directory.CreateDirectory(Path.Combine(folder, "readings"));
        File.WriteAllText(file, StarterSettings());
        var schema = OstwaldJson.WriteIndented(JsonSchemas.For<Plant>("plant.json"));
        File.WriteAllBytes(Path.Combine(folder, "plant.schema.json"), schema);
        return new WrittenFile(file);
    }

    // The sample plant.json, changed to refer to the schema that is written beside it.
    private static string StarterSettings()
    {
        var sample = typeof(Init).Assembly.GetManifestResourceStream("plant.json")!;
        using var reader = new StreamReader(sample, Encoding.UTF8);
        return reader.ReadToEnd().Replace("../contracts/schemas/", "./", StringComparison.Ordinal);
    }

    private static void Print(WrittenFile written) =>
        Show.Line(
            $"Wrote {written.File}. Edit it to match your plant and its columns, put the exports in readings/, "
                + "then run 'ostwald calculate'."
        );
}
