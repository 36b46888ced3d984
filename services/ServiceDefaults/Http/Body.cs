using System.Reflection;
using Microsoft.AspNetCore.Http.Metadata;
using Ostwald.Tables.Json;

namespace Ostwald.ServiceDefaults.Http;

/// <summary>A JSON request body, read as strictly and refused as clearly as the same JSON in a file.</summary>
public sealed class Body<T>(byte[] content) : IBindableFromHttpContext<Body<T>>, IEndpointParameterMetadataProvider
{
    private const string Name = "request body";

    public T Read() => UserJson.Read<T>(content, Name);

    /// <summary>A refusal from <paramref name="check"/> that names a setting gets its line.</summary>
    public TResult Read<TResult>(Func<T, TResult> check) => UserJson.Read(content, Name, check);

    static async ValueTask<Body<T>?> IBindableFromHttpContext<Body<T>>.BindAsync(
        HttpContext context,
        ParameterInfo parameter
    )
    {
        using var copy = new MemoryStream();
        await context.Request.Body.CopyToAsync(copy, context.RequestAborted);
        return new Body<T>(copy.ToArray());
    }

    static void IEndpointParameterMetadataProvider.PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) =>
        builder.Metadata.Add(new DescribedBody(typeof(T)));
}

/// <summary>
/// Tells OpenAPI of a route's body. ASP.NET's own way would make routing refuse other content types, and curl sends a
/// form's unless told otherwise.
/// </summary>
/// <param name="Type">Null for a file.</param>
public sealed record DescribedBody(Type? Type = null);
