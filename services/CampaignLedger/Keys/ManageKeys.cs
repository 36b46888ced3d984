using System.Security.Cryptography;
using Ostwald.Contracts.Access;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Plants;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Keys;

/// <summary>An administrator manages only keys that reach no further than the administrator does.</summary>
internal static class ManageKeys
{
    private const int MaxDays = 731;
    private const int MaxSubjectLength = 200;
    private const int MaxPlants = 2000;
    private const int IdDigits = 12;
    private const int SecretDigits = 64;

    public static void Map(WebApplication app)
    {
        const string Route = $"{Routes.Api}/keys";
        app.MapPost(Route, IssueAsync)
            .For(
                Permission.Administer,
                "createKey",
                "Make an API key for a person or program. The token is shown this once."
            );
        app.MapGet(Route, ListAsync).For(Permission.Administer, "listKeys", "The API keys, without their tokens.");
        app.MapDelete($"{Route}/{{key}}", RevokeAsync)
            .For(Permission.Administer, "revokeKey", "Revoke an API key. It stops working within 5 seconds.");
        app.MapGet($"{Routes.Api}/me", (HttpContext context) => context.Caller())
            .For(Permission.SignedIn, "getCaller", "Whom the token stands for, with its roles and plants.");
    }

    private static async Task<ApiKey> IssueAsync(
        Body<KeyRequest> body,
        HttpContext context,
        EventStore store,
        TimeProvider time,
        CancellationToken cancel
    )
    {
        var caller = context.Caller();
        var request = body.Read(Checked);
        foreach (var plant in request.Plants)
        {
            caller.MustReach(plant);
        }

        var id = RandomNumberGenerator.GetHexString(IdDigits, lowercase: true);
        var secret = RandomNumberGenerator.GetHexString(SecretDigits, lowercase: true);
        var token = $"{KeyLookup.Prefix}{id}_{secret}";
        var expires = time.GetUtcNow().AddDays(request.Days);
        var key = new ApiKey(id, request.Subject.Trim(), request.Role, [.. request.Plants.Distinct()], expires);

        var issued = new KeyIssued(key, KeyLookup.HashOf(token));
        await store.WriteAsync(
            KeyRing.Stream,
            StreamKinds.AllPlants,
            new Authorship(caller.Subject),
            _ => [issued],
            cancel
        );
        context.Response.Headers.CacheControl = "no-store";
        return key with { Token = token };
    }

    private static async Task<IReadOnlyList<ApiKey>> ListAsync(
        HttpContext context,
        EventStore store,
        CancellationToken cancel
    )
    {
        var keys = await store.ReadAsync(KeyRing.Stream, StreamKinds.AllPlants, cancel);
        var managed = ManagedBy(context.Caller(), keys.State.Values);
        return [.. managed.OrderBy(key => key.Subject, StringComparer.Ordinal).ThenBy(key => key.Expires)];
    }

    private static Task<Receipt> RevokeAsync(
        string key,
        string? reason,
        HttpContext context,
        EventStore store,
        CancellationToken cancel
    )
    {
        var caller = context.Caller();
        var by = new Authorship(caller.Subject, Routes.OptionalReason(reason));
        return store.WriteAsync(
            KeyRing.Stream,
            StreamKinds.AllPlants,
            by,
            keys => Revoke(ManagedBy(caller, keys.Values), key),
            cancel
        );
    }

    private static IEnumerable<object> Revoke(IEnumerable<ApiKey> keys, string id)
    {
        var key = keys.FirstOrDefault(known => known.Id == id)
            ?? throw new NotFoundException($"There is no key {Quoted.Text(id)}.");
        return key.Revoked ? [] : [new KeyRevoked(id)];
    }

    private static IEnumerable<ApiKey> ManagedBy(Caller caller, IEnumerable<ApiKey> keys) =>
        keys.Where(key => key.Plants.All(caller.Reaches));

    private static KeyRequest Checked(KeyRequest request)
    {
        // A colon is kept for the names of Ostwald's own authors.
        var hasFittingLength = request.Subject.Trim().Length is > 0 and <= MaxSubjectLength;
        var hasPlainCharacters = !request.Subject.Any(character => char.IsControl(character) || character == ':');
        BadInputException.Unless(
            hasFittingLength && hasPlainCharacters,
            "subject",
            $"Name the person or program, in up to {MaxSubjectLength} characters and without a colon."
        );
        BadInputException.Unless(
            request.Days is > 0 and <= MaxDays,
            "days",
            $"A key lasts for more than 0 and at most {MaxDays} days."
        );
        BadInputException.Unless(
            request.Plants.Count is > 0 and <= MaxPlants,
            "plants",
            $"Name 1 to {MaxPlants:N0} plants, or '{Caller.AllPlants}' for all."
        );
        foreach (var plant in request.Plants.Where(plant => plant != Caller.AllPlants))
        {
            Identifiers.Check(plant, "plants");
        }

        return request;
    }
}
