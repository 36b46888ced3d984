using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Refusals;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Describing;

namespace Ostwald.ServiceDefaults.Http;

public static class Routes
{
    public const string Api = "/api/v1";

    /// <summary>Access is checked against the route value <c>id</c>, so every route of a plant starts so.</summary>
    public const string Plant = Api + "/plants/{id}";

    public const string Campaign = Plant + "/campaigns/{campaign}";
    public const string Period = Plant + "/periods/{period}";

    public const string Year = Plant + "/years/{report}";

    private const int MaxReasonLength = 2000;

    /// <summary>Every route says who may call it, its id in the OpenAPI document, and what it does.</summary>
    public static RouteHandlerBuilder For(
        this RouteHandlerBuilder route,
        Permission permission,
        string operation,
        string summary
    )
    {
        var refusal = new ProducesResponseTypeMetadata(
            StatusCodes.Status400BadRequest,
            typeof(ProblemDetails),
            ["application/problem+json"]
        );
        return route.Allow(permission).WithName(operation).WithSummary(summary).WithMetadata(refusal);
    }

    public static RouteHandlerBuilder Needs(this RouteHandlerBuilder route, string parameter) =>
        route.WithMetadata(new NeededParameters(parameter));

    public static RouteHandlerBuilder TakesFile(this RouteHandlerBuilder route, long maxBytes) =>
        route.WithMetadata(new DescribedBody(), new RequestSizeLimitAttribute(maxBytes));

    /// <summary>A correction is a new event with a reason.</summary>
    public static string RequireReason(string? reason) =>
        OptionalReason(reason) ?? throw new BadInputException("This changes the record, so it needs a 'reason'.");

    public static string? OptionalReason(string? reason)
    {
        if (string.IsNullOrWhiteSpace(reason))
        {
            return null;
        }

        if (reason.Length > MaxReasonLength)
        {
            throw new BadInputException($"A reason may have at most {MaxReasonLength} characters.");
        }

        return reason.Trim();
    }

    public static NotFoundException NoPlant(string id) =>
        new(
            $"There is no plant {Quoted.Text(id)}. "
                + $"Set it up in the console, with 'ostwald load', or with PUT {Api}/plants/{{id}}."
        );
}
