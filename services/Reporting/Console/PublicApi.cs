using System.Net.Http.Headers;
using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Json;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Reporting.Console;

/// <summary>What the API answered in place of what was asked for.</summary>
public sealed class ApiRefusalException(int status, string detail) : Exception(detail)
{
    public int Status => status;
}

/// <summary>The API behind the gateway, called with the token of the request in hand. Paths without a leading slash are under /api/v1.</summary>
public sealed class PublicApi(HttpClient http, IHttpContextAccessor requests)
{
    /// <summary>A value that is null is left out.</summary>
    public static string Query(params (string Name, object? Value)[] values) =>
        QueryString
            .Create(
                values
                    .Where(pair => pair.Value is not null)
                    .Select(pair =>
                        KeyValuePair.Create(
                            pair.Name,
                            pair.Value is DateTimeOffset time ? $"{time:O}" : (string?)$"{pair.Value}"
                        )
                    )
            )
            .ToString();

    public Task<T> GetAsync<T>(string path) => SendAsync<T>(HttpMethod.Get, path, null);

    /// <summary>The body is a form's file, the bytes of a JSON document, or a value to send as JSON.</summary>
    public async Task<T> SendAsync<T>(HttpMethod method, string path, object? body)
    {
        using var response = await OpenAsync(method, path, body);
        return (
            await response.Content.ReadFromJsonAsync<T>(OstwaldJson.Options, requests.HttpContext!.RequestAborted)
        )!;
    }

    public async Task PostAsync(string path, object? body = null) =>
        (await OpenAsync(HttpMethod.Post, path, body)).Dispose();

    public async Task DeleteAsync(string path) => (await OpenAsync(HttpMethod.Delete, path, null)).Dispose();

    public async Task<HttpResponseMessage> OpenAsync(HttpMethod method, string path, object? body)
    {
        var context = requests.HttpContext!;
        using var request = new HttpRequestMessage(method, path.StartsWith('/') ? path : $"{Routes.Api}/{path}")
        {
            Content = ContentOf(body),
        };
        request.Headers.TryAddWithoutValidation("Authorization", context.Request.Headers.Authorization.ToString());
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
            var problem =
                response.Content.Headers.ContentType?.MediaType == "application/problem+json"
                    ? await response.Content.ReadFromJsonAsync<ProblemDetails>(context.RequestAborted)
                    : null;
            throw new ApiRefusalException(
                (int)response.StatusCode,
                problem?.Detail ?? $"The API answered {(int)response.StatusCode}."
            );
        }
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
}
