using System.CommandLine;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Access;
using Ostwald.Contracts.Streams;

namespace Ostwald.Cli.Managing;

internal static class Keys
{
    private const string Example = "key create qa-lab --role operator --plant my-plant --days 30";

    public static Command Command() =>
        new Verb("key", "Make, list and revoke API keys.", Example, "key list", "key revoke 3fa85f645717")
        {
            Create(),
            List(),
            Revoke(),
        };

    private static Verb Create()
    {
        var subject = new Argument<string>("SUBJECT")
        {
            Description =
                "The person or program. Give a person the same subject on every key, and the one that the OIDC provider gives.",
        };
        var role = new Option<Role>("--role") { Required = true };
        var plants = new Option<string[]>("--plant")
        {
            Description = "A plant's id, repeated for several, or '*' for all.",
            Required = true,
        };
        var days = new Option<double>("--days") { Description = "How long it lasts.", DefaultValueFactory = _ => 90 };
        return new Verb("create", "Make a key. Its token is shown this once.", Example)
        {
            subject,
            role,
            plants,
            days,
        }.PrintsAsync(
            parsed =>
                Gateway.AskAsync<ApiKey>(
                    "keys",
                    HttpMethod.Post,
                    new KeyRequest(
                        parsed.GetRequiredValue(subject),
                        parsed.GetValue(role),
                        parsed.GetRequiredValue(plants),
                        parsed.GetValue(days)
                    )
                ),
            key =>
            {
                Console.Error.WriteLine(
                    $"Key {key.Id} expires on {key.Expires:yyyy-MM-dd}. Its token is not stored, so keep it now:"
                );
                Console.WriteLine(key.Token);
            }
        );
    }

    private static Verb List() =>
        new Verb("list", "List the keys.", "key list").PrintsAsync(
            _ => Gateway.AskAsync<List<ApiKey>>("keys"),
            keys =>
                Show.Table(
                    ["Id", "Subject", "Role", "Plants", "Expires"],
                    keys.Select(key =>
                        new[]
                        {
                            key.Id,
                            key.Subject,
                            Show.Name(key.Role),
                            string.Join(", ", key.Plants),
                            key.Revoked ? "revoked" : Show.Time(key.Expires),
                        }
                    )
                )
        );

    private static Verb Revoke()
    {
        var id = new Argument<string>("ID");
        return new Verb("revoke", "Revoke a key at once.", "key revoke 3fa85f645717") { id }.PrintsAsync(
            parsed => Gateway.AskAsync<Receipt>(Gateway.Path($"keys/{parsed.GetValue(id)}"), HttpMethod.Delete),
            receipt => Show.Line(receipt.Changed ? "Revoked." : "It was revoked already.")
        );
    }
}
