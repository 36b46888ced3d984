using Microsoft.AspNetCore.Mvc;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages;

/// <summary>Hands on what a GET of the API answers, since a link cannot carry a bearer token.</summary>
public sealed class DownloadModel : ConsolePage
{
    // A report brings its own styles and pictures. In the sandbox nothing that is downloaded can run, or act as the
    // console.
    private const string Sandbox =
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'; sandbox";

    [FromRoute]
    public string Route { get; set; } = "";

    protected override async Task LoadAsync()
    {
        var segments = (Route ?? "").Split('/', StringSplitOptions.RemoveEmptyEntries);
        var path = string.Join('/', segments.Select(Uri.EscapeDataString));
        using var answer = await Api.OpenAsync(HttpMethod.Get, $"{path}{Request.QueryString}", null);

        var headers = answer.Content.Headers;
        Response.ContentType = headers.ContentType?.ToString();
        Response.Headers.ContentDisposition = headers.ContentDisposition?.ToString();
        if (headers.ContentType?.MediaType != "application/pdf")
        {
            Response.Headers.ContentSecurityPolicy = Sandbox;
        }

        await answer.Content.CopyToAsync(Response.Body, HttpContext.RequestAborted);
    }
}
