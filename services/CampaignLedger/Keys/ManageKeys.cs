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

    public static void Map(WebApplication app)
    {
        const string Route = $"{Routes.Api}/keys";
        app.MapPost(Route, IssueAsync)
            .For(Permission.Administer, "Make an API key for a person or program. The token is shown this once.");
        app.MapGet(Route, ListAsync).For(Permission.Administer, "The API keys, without their tokens.");
        app.MapDelete($"{Route}/{{key}}", RevokeAsync).For(Permission.Administer, "Revoke an API key at once.");
        app.MapGet($"{Routes.Api}/me", (HttpContext context) => context.Caller())
            .For(Permission.SignedIn, "Whom the token stands for, with its roles and plants.");
    }

    private static async Task<ApiKey> IssueAsync(
        Body<KeyRequest> body,
        HttpContext context,
        EventStore store,
        TimeProvider time,
        CancellationToken cancel
    )
    {
        var request = body.Read(Checked);
        request.Plants.ToList().ForEach(context.Caller().MustReach);
        var key = new ApiKey(
            RandomNumberGenerator.GetHexString(12, lowercase: true),
            request.Subject.Trim(),
            request.Role,
            [.. request.Plants.Distinct()],
            time.GetUtcNow().AddDays(request.Days)
        );
        var token = $"{KeyLookup.Prefix}{key.Id}_{RandomNumberGenerator.GetHexString(64, lowercase: true)}";
        await store.WriteAsync(
            KeyRing.Stream,
            StreamKinds.AllPlants,
            new Authorship(context.Caller().Subject),
            _ => [new KeyIssued(key, KeyLookup.HashOf(token))],
            cancel
        );
        context.Response.Headers.CacheControl = "no-store";
        return key with { Token = token };
    }

    private static async Task<IReadOnlyList<ApiKey>> ListAsync(
        HttpContext context,
        EventStore store,
        CancellationToken cancel
    ) =>
        [
            .. (await store.ReadAsync(KeyRing.Stream, StreamKinds.AllPlants, cancel))
                .State.Values.Where(key => key.Plants.All(context.Caller().Reaches))
                .OrderBy(key => key.Subject, StringComparer.Ordinal)
                .ThenBy(key => key.Expires),
        ];

    private static Task<Receipt> RevokeAsync(
        string key,
        string? reason,
        HttpContext context,
        EventStore store,
        CancellationToken cancel
    ) =>
        store.WriteAsync(
            KeyRing.Stream,
            StreamKinds.AllPlants,
            new Authorship(context.Caller().Subject, Routes.OptionalReason(reason)),
            keys =>
                keys.Values.FirstOrDefault(known => known.Id == key && known.Plants.All(context.Caller().Reaches))
                    is not { } found
                    ? throw new NotFoundException($"There is no key {Quoted.Text(key)}.")
                : found.Revoked ? []
                : [new KeyRevoked(key)],
            cancel
        );

    private static KeyRequest Checked(KeyRequest request)
    {
        BadInputException.Unless(
            request.Subject.Trim().Length is > 0 and <= 200 && !request.Subject.Any(c => char.IsControl(c) || c == ':'),
            "subject",
            "Name the person or program, in up to 200 characters and without a colon."
        );
        BadInputException.Unless(
            request.Days is > 0 and <= MaxDays,
            "days",
            $"A key lasts for more than 0 and at most {MaxDays} days."
        );
        BadInputException.Unless(
            request.Plants.Count is > 0 and <= 2000,
            "plants",
            $"Name 1 to 2,000 plants, or '{Caller.AllPlants}' for all."
        );
        request
            .Plants.Where(plant => plant != Caller.AllPlants)
            .ToList()
            .ForEach(plant => Identifiers.Check(plant, "plants"));
        return request;
    }
}
