using Grpc.Core;
using Ostwald.Contracts.Grpc;
using Ostwald.Contracts.Json;
using Ostwald.ServiceDefaults.Access;

namespace Ostwald.Reporting.Reductions;

internal sealed class VerifiedReductionsService(StatementBook book) : VerifiedReductions.VerifiedReductionsBase
{
    public override async Task<ListReductionsReply> List(ListReductionsRequest request, ServerCallContext context)
    {
        var page = await book.ListAsync(
            context.GetHttpContext().Caller(),
            NullIfEmpty(request.Plant),
            request.Vintage == 0 ? null : request.Vintage,
            NullIfEmpty(request.Status),
            NullIfEmpty(request.Cursor),
            LimitOf(request.Limit),
            context.CancellationToken
        );
        var items = page.Items.Select(row => new Reduction
        {
            Plant = row.Plant,
            Campaign = row.Campaign,
            Vintage = row.Vintage,
            TonnesCo2E = row.TonnesCo2e,
            Status = OstwaldJson.NameOf(row.Status),
            Statement = row.Statement,
            Methodology = row.Methodology,
            Synthetic = row.Synthetic,
            SignedAt = $"{row.SignedAt:O}",
            Replaces = row.Replaces ?? "",
            ReplacedBy = row.ReplacedBy ?? "",
            From = $"{row.From:O}",
            To = $"{row.To:O}",
            FirstSerial = row.FirstSerial ?? 0,
            LastSerial = row.LastSerial ?? 0,
            Revoked = row.Revoked,
            Reason = row.Reason ?? "",
        });
        return new ListReductionsReply { Items = { items }, NextCursor = page.NextCursor ?? "" };
    }

    public override async Task<ListChangesReply> Changes(ListChangesRequest request, ServerCallContext context)
    {
        var page = await book.FeedAsync(
            context.GetHttpContext().Caller(),
            NullIfEmpty(request.Plant),
            NullIfEmpty(request.Cursor),
            LimitOf(request.Limit),
            context.CancellationToken
        );
        var items = page.Items.Select(change => new Change
        {
            Sequence = change.Sequence,
            Time = $"{change.Time:O}",
            Kind = OstwaldJson.NameOf(change.Kind),
            Plant = change.Statement.Plant,
            Campaign = change.Statement.Campaign,
            Statement = change.Statement.Id,
            Replaces = change.Statement.Replaces ?? "",
            Vintages = { change.Statement.Vintages },
            Difference = { change.Statement.Difference ?? [] },
            Jws = change.Jws,
            Reason = change.Reason ?? "",
            OverIssued = { change.Statement.OverIssued ?? [] },
        });
        return new ListChangesReply { Items = { items }, NextCursor = page.NextCursor };
    }

    // In protobuf, a field that is left out reads as "" or 0.
    private static string? NullIfEmpty(string text) => text.Length == 0 ? null : text;

    private static int LimitOf(int limit) => limit == 0 ? StatementBook.DefaultLimit : limit;
}
