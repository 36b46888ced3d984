using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using Ostwald.Cli.Commands;
using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Tables.Json;

namespace Ostwald.Cli.Calculating;

internal static class Schema
{
    // Not a DefaultValueFactory: the help would repeat its value in the list of commands.
    private static readonly Argument<string?> FileArgument = new Argument<string?>("FILE")
    {
        Description = "plant, qa or cbam. [default: plant]",
        Arity = ArgumentArity.ZeroOrOne,
    }.AcceptOnlyFromAmong("plant", "qa", "cbam");

    public static Command Command()
    {
        var verb = new Verb(
            "schema",
            "Print the JSON schema of plant.json, qa.json or cbam.json.",
            "schema plant > plant.schema.json"
        )
        {
            FileArgument,
        };
        return verb.Prints(Run, Print);
    }

    private static JsonObject Run(ParseResult parsed) =>
        parsed.GetValue(FileArgument) switch
        {
            "qa" => JsonSchemas.For<QualityFile>("qa.json"),
            "cbam" => JsonSchemas.For<CbamFile>("cbam.json"),
            _ => JsonSchemas.For<Plant>("plant.json"),
        };

    private static void Print(JsonObject schema) =>
        Console.Write(Encoding.UTF8.GetString(OstwaldJson.WriteIndented(schema)));
}
