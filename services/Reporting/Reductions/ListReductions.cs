using System.Text;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Statements;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.Tables;

namespace Ostwald.Reporting.Reductions;

internal static class ListReductions
{
    public static void Map(WebApplication app)
    {
        const string Route = $"{Routes.Api}/verified-reductions";
        app.MapGet(Route, ListAsync)
            .Produces<Page<VerifiedReduction>>(additionalContentTypes: "text/csv")
            .WithMetadata(new GivesEntityTag(HonoursIfNoneMatch: true))
            .For(
                Permission.ReadVerified,
                "listVerifiedReductions",
                "Signed tonnes by statement and vintage. Superseded ones are listed only with status=superseded. "
                    + "For CSV, send format=csv or Accept: text/csv; the Link header then has the next page."
            );
        app.MapGet($"{Route}/changes", FeedAsync)
            .Produces<Page<StatementChange>>()
            .WithMetadata(new GivesEntityTag(HonoursIfNoneMatch: true))
            .For(
                Permission.ReadVerified,
                "listChanges",
                "Every statement, restatement and mark, in order. Keep 'nextCursor', and ask from it again later."
            );
    }

    private static async Task<IResult> ListAsync(
        string? plant,
        int? vintage,
        string? status,
        string? cursor,
        string? format,
        HttpContext context,
        StatementBook book,
        CancellationToken cancel,
        int limit = StatementBook.DefaultLimit
    )
    {
        BadInputException.Unless(format is null or "json" or "csv", "format", "Use json or csv.");
        var page = await book.ListAsync(context.Caller(), plant, vintage, status, cursor, limit, cancel);
        if (page.NextCursor is { } next)
        {
            context.Response.Headers.Link = NextPageLink(context.Request, next);
        }

        if (WantsCsv(format, context.Request))
        {
            return WithEntityTag(context, Encoding.UTF8.GetBytes(AsCsv(page.Items)), "text/csv; charset=utf-8");
        }

        return WithEntityTag(context, OstwaldJson.Write(page), "application/json");
    }

    private static async Task<IResult> FeedAsync(
        string? plant,
        string? cursor,
        HttpContext context,
        StatementBook book,
        CancellationToken cancel,
        int limit = StatementBook.DefaultLimit
    )
    {
        var page = await book.FeedAsync(context.Caller(), plant, cursor, limit, cancel);
        return WithEntityTag(context, OstwaldJson.Write(page), "application/json");
    }

    private static string NextPageLink(HttpRequest request, string cursor)
    {
        var query = QueryString.Create(request.Query.Where(pair => pair.Key != "cursor")).Add("cursor", cursor);
        return $"<{request.Path}{query}>; rel=\"next\"";
    }

    private static bool WantsCsv(string? format, HttpRequest request)
    {
        if (format is not null)
        {
            return format == "csv";
        }

        return request.Headers.Accept.ToString().StartsWith("text/csv", StringComparison.OrdinalIgnoreCase);
    }

    private static string AsCsv(IEnumerable<VerifiedReduction> rows) =>
        Csv.Of(
            [
                "plant",
                "campaign",
                "vintage",
                "tonnesCo2e",
                "status",
                "statement",
                "methodology",
                "synthetic",
                "signedAt",
                "replaces",
                "replacedBy",
                "from",
                "to",
                "firstSerial",
                "lastSerial",
                "revoked",
                "reason",
            ],
            rows.Select(row =>
                new object?[]
                {
                    row.Plant,
                    row.Campaign,
                    row.Vintage,
                    row.TonnesCo2e,
                    row.Status,
                    row.Statement,
                    row.Methodology,
                    row.Synthetic,
                    row.SignedAt,
                    row.Replaces,
                    row.ReplacedBy,
                    row.From?.ToString("O", null),
                    row.To?.ToString("O", null),
                    row.FirstSerial,
                    row.LastSerial,
                    row.Revoked,
                    row.Reason,
                }
            )
        );

    private static IResult WithEntityTag(HttpContext context, byte[] body, string contentType)
    {
        context.Response.Headers.CacheControl = "private, no-cache";
        context.Response.Headers.Vary = "Accept, Authorization";
        return TypedResults.Bytes(body, contentType, entityTag: EntityTags.OfBytes(body));
    }
}
