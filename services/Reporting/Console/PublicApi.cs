using System.Net.Http.Headers;
using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Reporting.Console;

/// <summary>What the API answered in place of what was asked for.</summary>
public sealed class ApiRefusalException(int status, string detail) : Exception(detail)
{
    public int Status => status;

    public Place Place { get; init; } = new();
}

/// <summary>
/// The API behind the gateway, called with the token of the request in hand. Paths without a leading slash are under
/// /api/v1.
/// </summary>
public sealed class PublicApi(HttpClient http, IHttpContextAccessor requests)
{
    /// <summary>A value that is null is left out.</summary>
    public static string Query(params (string Name, object? Value)[] values)
    {
        var query = QueryString.Empty;
        foreach (var (name, value) in values)
        {
            if (value is not null)
            {
                query = query.Add(name, value is DateTimeOffset time ? $"{time:O}" : $"{value}");
            }
        }

        return query.ToString();
    }

    public Task<T> GetAsync<T>(string path) => SendAsync<T>(HttpMethod.Get, path, null);

    /// <summary>The body is a form's file, the bytes of a JSON document, or a value to send as JSON.</summary>
    /// <param name="ifMatch">The ETag of the document that this replaces.</param>
    public async Task<T> SendAsync<T>(HttpMethod method, string path, object? body, string? ifMatch = null)
    {
        using var response = await OpenAsync(method, path, body, ifMatch);
        return await ReadAsync<T>(response);
    }

    public async Task<(T Document, string? Tag)> GetTaggedAsync<T>(string path)
    {
        using var response = await OpenAsync(HttpMethod.Get, path, null);
        return (await ReadAsync<T>(response), response.Headers.ETag?.ToString());
    }

    public async Task PostAsync(string path, object? body = null)
    {
        using var response = await OpenAsync(HttpMethod.Post, path, body);
    }

    public async Task DeleteAsync(string path)
    {
        using var response = await OpenAsync(HttpMethod.Delete, path, null);
    }

    /// <summary>Returns a successful response with its body unread, and throws for any other.</summary>
    public async Task<HttpResponseMessage> OpenAsync(
        HttpMethod method,
        string path,
        object? body,
        string? ifMatch = null
    )
    {
        var context = requests.HttpContext!;
        using var request = new HttpRequestMessage(method, path.StartsWith('/') ? path : $"{Routes.Api}/{path}")
        {
            Content = ContentOf(body),
        };
        request.Headers.TryAddWithoutValidation("Authorization", context.Request.Headers.Authorization.ToString());
        if (ifMatch is not null)
        {
            request.Headers.IfMatch.Add(EntityTagHeaderValue.TryParse(ifMatch, out var tag) ? tag : new("\"unknown\""));
        }

        HttpResponseMessage response;
        try
        {
            response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, context.RequestAborted);
        }
        catch (HttpRequestException)
        {
            throw new NotReadyException(Problems.Outage);
        }

        if (response.IsSuccessStatusCode)
        {
            return response;
        }

        using (response)
        {
            throw await RefusalInAsync(response, context.RequestAborted);
        }
    }

    private static async Task<ApiRefusalException> RefusalInAsync(
        HttpResponseMessage response,
        CancellationToken cancel
    )
    {
        var status = (int)response.StatusCode;
        var isProblem = response.Content.Headers.ContentType?.MediaType == "application/problem+json";
        var problem = isProblem ? await response.Content.ReadFromJsonAsync<ProblemDetails>(cancel) : null;
        string? Part(string name) => problem?.Extensions.TryGetValue(name, out var part) == true ? $"{part}" : null;
        long? line = long.TryParse(Part("line"), out var number) ? number : null;
        return new ApiRefusalException(status, problem?.Detail ?? $"The API answered {status}.")
        {
            Place = new Place(Part("file"), line, Part("column"), Part("setting")),
        };
    }

    private static HttpContent? ContentOf(object? body) =>
        body switch
        {
            null => null,
            IFormFile file => new StreamContent(file.OpenReadStream()),
            _ => new ByteArrayContent(body as byte[] ?? OstwaldJson.Write(body))
            {
                Headers = { ContentType = new MediaTypeHeaderValue("application/json") },
            },
        };

    private async Task<T> ReadAsync<T>(HttpResponseMessage response) =>
        (await response.Content.ReadFromJsonAsync<T>(OstwaldJson.Options, requests.HttpContext!.RequestAborted))!;
}
