using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using Ostwald.Cli.Commands;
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
        Description = "plant or qa. [default: plant]",
        Arity = ArgumentArity.ZeroOrOne,
    }.AcceptOnlyFromAmong("plant", "qa");

    public static Command Command()
    {
        var verb = new Verb(
            "schema",
            "Print the JSON schema of plant.json or qa.json.",
            "schema plant > plant.schema.json"
        )
        {
            FileArgument,
        };
        return verb.Prints(Run, Print);
    }

    private static JsonObject Run(ParseResult parsed) =>
        parsed.GetValue(FileArgument) == "qa"
            ? JsonSchemas.For<QualityFile>("qa.json")
            : JsonSchemas.For<Plant>("plant.json");

    private static void Print(JsonObject schema) =>
        Console.Write(Encoding.UTF8.GetString(OstwaldJson.WriteIndented(schema)));
}
