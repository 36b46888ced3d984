using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.Net.Http.Headers;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;

namespace Ostwald.ServiceDefaults.Http;

/// <summary>What the caller read has changed since, so its write would undo someone else's.</summary>
public sealed class StaleException(string cause) : BadInputException(cause);

/// <summary>Marks a route whose answer has an ETag.</summary>
public sealed record GivesEntityTag(bool HonoursIfNoneMatch = false);

/// <summary>Marks a route that honours If-Match.</summary>
public sealed record TakesEntityTag;

/// <summary>A document's ETag is a hash of its content, so every replica gives the same one.</summary>
public static class EntityTags
{
    private const int Digits = 32;

    public static EntityTagHeaderValue OfBytes(ReadOnlySpan<byte> content) =>
        new($"\"{Convert.ToHexStringLower(SHA256.HashData(content))[..Digits]}\"");

    public static EntityTagHeaderValue Of<T>(T document)
    {
        // PostgreSQL reorders the keys of what it stores.
        var canonical = new CanonicalJson();
        canonical.Write(JsonSerializer.SerializeToElement(document, OstwaldJson.Options));
        return OfBytes(canonical.Written);
    }

    public static RouteHandlerBuilder GivesTag(this RouteHandlerBuilder route) =>
        route.WithMetadata(new GivesEntityTag());

    public static RouteHandlerBuilder TakesTag(this RouteHandlerBuilder route) =>
        route.WithMetadata(new TakesEntityTag());

    public static void Tag<T>(this HttpContext context, T document) =>
        context.Response.GetTypedHeaders().ETag = Of(document);

    public static bool IsConditional(this HttpContext context) =>
        context.Request.Headers.IfMatch.Count > 0 || context.Request.Headers.IfNoneMatch.Count > 0;

    /// <summary>Call it with the document's stream locked.</summary>
    /// <param name="document">As it is now. Null if there is none.</param>
    public static void CheckUnchanged<T>(this HttpContext context, T? document)
        where T : class
    {
        var headers = context.Request.GetTypedHeaders();
        if (document is not null && headers.IfNoneMatch.Contains(EntityTagHeaderValue.Any))
        {
            throw new StaleException("This exists already. Nothing is saved.");
        }

        // A header that cannot be parsed has no tags, and so matches nothing.
        if (context.Request.Headers.IfMatch.Count > 0 && (document is null || !Matches(headers.IfMatch, Of(document))))
        {
            throw new StaleException(
                "Someone has changed this since you read it. Nothing is saved. Read it again, and repeat your change."
            );
        }
    }

    // A proxy that compresses an answer makes its tag weak, though the document is the same.
    private static bool Matches(IList<EntityTagHeaderValue> sent, EntityTagHeaderValue present) =>
        sent.Any(tag => tag.Equals(EntityTagHeaderValue.Any) || tag.Compare(present, useStrongComparison: false));
}
