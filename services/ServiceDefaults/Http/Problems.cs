using System.Net.Sockets;
using Grpc.Core;
using Microsoft.AspNetCore.WebUtilities;
using Npgsql;
using Ostwald.Contracts.Refusals;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.ServiceDefaults.Http;

/// <summary>The answer is not ready, and asking again shortly will do.</summary>
public sealed class NotReadyException(string cause) : Exception(cause);

/// <summary>The caller is known, and may not do this.</summary>
public sealed class ForbiddenException(string cause) : BadInputException(cause);

/// <summary>Every error is an RFC 9457 problem.</summary>
public static partial class Problems
{
    public const string Outage =
        "A database or another service cannot be reached. Nothing is lost: send the request again.";

    public static bool IsOutage(Exception? fault) =>
        fault switch
        {
            null => false,
            NotReadyException or SocketException or TimeoutException or OperationCanceledException => true,

            // What the server itself did not say is about the line to it, even where Npgsql does not call it transient.
            NpgsqlException { IsTransient: true } or (NpgsqlException and not PostgresException) => true,
            PostgresException
            {
                SqlState: ['5', '7', ..] or PostgresErrorCodes.InvalidCatalogName or PostgresErrorCodes.UndefinedTable
            } => true,
            RpcException
            {
                StatusCode: StatusCode.Unavailable or StatusCode.DeadlineExceeded or StatusCode.Cancelled
            } => true,
            RpcException { Status.DebugException: IOException or HttpRequestException } => true,
            _ => IsOutage(fault.InnerException),
        };

    public static int StatusOf(BadInputException refusal) =>
        refusal switch
        {
            ForbiddenException => StatusCodes.Status403Forbidden,
            NotFoundException => StatusCodes.Status404NotFound,
            ConflictException => StatusCodes.Status409Conflict,
            TooLargeException => StatusCodes.Status413PayloadTooLarge,
            _ => StatusCodes.Status400BadRequest,
        };

    public static Task WriteAsync(HttpContext context, int status, string detail, Place? place = null)
    {
        if (status == StatusCodes.Status503ServiceUnavailable)
        {
            context.Response.Headers.RetryAfter = "1";
        }

        var where = new Dictionary<string, object?>
        {
            ["file"] = place?.File,
            ["line"] = place?.Line,
            ["column"] = place?.Column,
            ["setting"] = place?.Setting,
        };
        return Results
            .Problem(
                detail,
                statusCode: status,
                title: ReasonPhrases.GetReasonPhrase(status),
                extensions: where.Where(part => part.Value is not (null or "")).ToDictionary()
            )
            .ExecuteAsync(context);
    }

    internal static void UseProblems(this WebApplication app) =>
        app.Use(
            async (context, next) =>
            {
                context.Response.Headers.XContentTypeOptions = "nosniff";
                try
                {
                    BadInputException.Unless(
                        !context.Request.Query.Any(pair => pair.Value.ToString().Contains('\0')),
                        "",
                        "A query may not hold a NUL character."
                    );
                    await next(context);
                    if (context.Response is { HasStarted: false, StatusCode: >= 400 and var status, ContentType: null })
                    {
                        await WriteAsync(context, status, DetailOf(status));
                    }
                }
                catch (Exception fault)
                    when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
                {
                    context.Response.Clear();
                    await AnswerAsync(context, fault, app.Logger);
                }
            }
        );

    private static Task AnswerAsync(HttpContext context, Exception fault, ILogger logger)
    {
        switch (fault)
        {
            case BadInputException refusal:
                return WriteAsync(context, StatusOf(refusal), refusal.Message, refusal.Place);
            case BadHttpRequestException malformed:
                return WriteAsync(
                    context,
                    malformed.StatusCode,
                    Quoted.Printable(
                        BindingFailure().Replace(malformed.Message, "'$2' is not a value that '$1' can have.")
                    )
                );
            default:
                logger.LogFailure(fault, $"{context.Request.Method} {context.GetEndpoint()?.DisplayName}");
                return IsOutage(fault)
                    ? WriteAsync(
                        context,
                        StatusCodes.Status503ServiceUnavailable,
                        fault is NotReadyException ? fault.Message : Outage
                    )
                    : WriteAsync(
                        context,
                        StatusCodes.Status500InternalServerError,
                        "Ostwald failed. The service's log has the cause, under this trace id."
                    );
        }
    }

    // The framework's own words name a C# type.
    [System.Text.RegularExpressions.GeneratedRegex("""^Failed to bind parameter "\S+ (\w+)" from "(.*)"\.$""")]
    private static partial System.Text.RegularExpressions.Regex BindingFailure();

    private static string DetailOf(int status) =>
        status switch
        {
            StatusCodes.Status401Unauthorized =>
                "Send 'Authorization: Bearer TOKEN' with a token that is known, and neither expired nor revoked.",
            StatusCodes.Status403Forbidden => "This token's role or plants do not allow this.",
            StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed =>
                "There is no such route. /openapi/v1.json lists them.",
            StatusCodes.Status413PayloadTooLarge => "The request is over the size limit.",
            StatusCodes.Status429TooManyRequests => "The rate limit is reached. Wait for as long as Retry-After says.",
            StatusCodes.Status503ServiceUnavailable => Outage,
            _ => ReasonPhrases.GetReasonPhrase(status),
        };
}
