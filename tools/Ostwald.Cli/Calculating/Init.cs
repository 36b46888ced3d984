using System.CommandLine;
using System.Text;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Json;

namespace Ostwald.Cli.Calculating;

internal static class Init
{
    public static Command Command()
    {
        var folder = new Argument<string>("FOLDER")
        {
            Description = "Where to put it.",
            DefaultValueFactory = _ => ".",
        };
        return new Verb(
            "init",
            "Write a starter plant.json, its JSON schema, and an empty readings/ folder.",
            "init my-plant"
        )
        {
            folder,
        }.Prints(
            parsed => Write(parsed.GetRequiredValue(folder)),
            written =>
                Show.Line(
                    $"Wrote {written.File}. Edit it to match your plant and its columns, put the exports in readings/, then run 'ostwald calculate'."
                )
        );
    }

    public static Command Schema()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "plant or qa.",
            DefaultValueFactory = _ => "plant",
        }.AcceptOnlyFromAmong("plant", "qa");
        return new Verb("schema", "Print the JSON schema of plant.json or qa.json.", "schema plant > plant.schema.json")
        {
            file,
        }.Prints(
            parsed =>
                parsed.GetValue(file) == "qa"
                    ? JsonSchemas.For<QualityFile>("qa.json")
                    : JsonSchemas.For<Plant>("plant.json"),
            schema => Console.Write(Encoding.UTF8.GetString(OstwaldJson.WriteIndented(schema)))
        );
    }

    private static Written Write(string folder)
    {
        var file = Path.Combine(folder, "plant.json");
        if (File.Exists(file))
        {
            throw new BadInputException("This file exists, and is left as it is.", new Place(file));
        }

        Directory.CreateDirectory(Path.Combine(folder, "readings"));
        using var starter = new StreamReader(
            typeof(Init).Assembly.GetManifestResourceStream("plant.json")!,
            Encoding.UTF8
        );
        File.WriteAllText(file, starter.ReadToEnd().Replace("../contracts/schemas/", "./", StringComparison.Ordinal));
        File.WriteAllBytes(
            Path.Combine(folder, "plant.schema.json"),
            OstwaldJson.WriteIndented(JsonSchemas.For<Plant>("plant.json"))
        );
        return new Written(file);
    }
}

internal sealed record Written(string File);
