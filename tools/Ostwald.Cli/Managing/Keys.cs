using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Access;
using Ostwald.Contracts.Streams;

namespace Ostwald.Cli.Managing;

internal static class Keys
{
    private const string CreateExample = "key create qa-lab --role operator --plant my-plant --days 30";
    private const string ListExample = "key list";
    private const string RevokeExample = "key revoke 3fa85f645717";

    private static readonly Argument<string> SubjectArgument = new("SUBJECT")
    {
        Description =
            "The person or program. "
            + "Give a person the same subject on every key, and the one that the OIDC provider gives.",
    };

    private static readonly Option<Role> RoleOption = new("--role") { Required = true };

    private static readonly Option<string[]> PlantsOption = new("--plant")
    {
        Description = "A plant's id, repeated for several, or '*' for all.",
        Required = true,
    };

    private static readonly Option<double> DaysOption = new("--days")
    {
        Description = "How long it lasts.",
        DefaultValueFactory = _ => 90,
    };

    private static readonly Argument<string> IdArgument = new("ID");

    public static Command Command()
    {
        var create = new Verb("create", "Make a key. Its token is shown this once.", CreateExample)
        {
            SubjectArgument,
            RoleOption,
            PlantsOption,
            DaysOption,
        };
        var list = new Verb("list", "List the keys.", ListExample);
        var revoke = new Verb("revoke", "Revoke a key. It stops working within 5 seconds.", RevokeExample)
        {
            IdArgument,
        };
        return new Verb("key", "Make, list and revoke API keys.", CreateExample, ListExample, RevokeExample)
        {
            create.PrintsAsync(CreateAsync, PrintCreated),
            list.PrintsAsync(_ => Gateway.AskAsync<List<ApiKey>>("keys"), PrintList),
            revoke.PrintsAsync(RevokeAsync, PrintRevoked),
        };
    }

    private static Task<ApiKey> CreateAsync(ParseResult parsed)
    {
        var request = new KeyRequest(
            parsed.GetRequiredValue(SubjectArgument),
            parsed.GetValue(RoleOption),
            parsed.GetRequiredValue(PlantsOption),
            parsed.GetValue(DaysOption)
        );
        return Gateway.AskAsync<ApiKey>("keys", HttpMethod.Post, request);
    }

    // Standard output has only the token, so that a script can capture it.
    private static void PrintCreated(ApiKey key)
    {
        Console.Error.WriteLine(
            $"Key {key.Id} expires on {key.Expires:yyyy-MM-dd}. Its token is not stored, so keep it now:"
        );
        Console.WriteLine(key.Token);
    }

    private static void PrintList(List<ApiKey> keys) =>
        Show.Table(["Id", "Subject", "Role", "Plants", "Expires"], keys.Select(Row));

    private static string[] Row(ApiKey key)
    {
        var expires = key.Revoked ? "revoked" : Show.Time(key.Expires);
        return [key.Id, key.Subject, Show.Name(key.Role), string.Join(", ", key.Plants), expires];
    }

    private static Task<Receipt> RevokeAsync(ParseResult parsed) =>
        Gateway.AskAsync<Receipt>(Gateway.Path($"keys/{parsed.GetValue(IdArgument)}"), HttpMethod.Delete);

    private static void PrintRevoked(Receipt receipt) =>
        Show.Line(receipt.Changed ? "Revoked." : "It was revoked already.");
}
