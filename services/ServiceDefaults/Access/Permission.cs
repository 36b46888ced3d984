using Microsoft.AspNetCore.Authorization;
using Ostwald.Contracts.Access;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.ServiceDefaults.Access;

public enum Permission
{
    SignedIn,
    ReadVerified,
    ReadMapping,
    Read,
    Ingest,
    Operate,
    Verify,
    Administer,
    Service,
}

/// <summary>A route's policy. Where the route names a plant, the caller must reach it too.</summary>
public sealed record Requires(Permission Permission) : IAuthorizationRequirement;

public static class Permissions
{
    /// <summary>An administrator does not verify: whoever runs the system must not vouch for it.</summary>
    public static IReadOnlyList<Role> Roles(this Permission permission) =>
        permission switch
        {
            Permission.SignedIn => Enum.GetValues<Role>(),
            Permission.ReadVerified => [Role.Administrator, Role.Operator, Role.Verifier, Role.Auditor, Role.Consumer],
            Permission.ReadMapping => [.. Permission.Read.Roles(), Role.Ingest],
            Permission.Read => [Role.Administrator, Role.Operator, Role.Verifier, Role.Auditor],
            Permission.Ingest => [Role.Administrator, Role.Operator, Role.Ingest],
            Permission.Operate => [Role.Administrator, Role.Operator],
            Permission.Verify => [Role.Verifier],
            Permission.Administer => [Role.Administrator],
            _ => [],
        };

    public static bool May(this Caller caller, Permission permission, string? plant = null) =>
        caller.Roles.Intersect(permission.Roles()).Any() && (plant is null || caller.Reaches(plant));

    /// <summary>For a plant that is named in a query or a message, where the route's policy cannot see it.</summary>
    public static void MustReach(this Caller caller, string? plant)
    {
        if (plant is not null && !caller.Reaches(plant))
        {
            throw new ForbiddenException("This token's plants do not allow this.");
        }
    }

    public static TBuilder Allow<TBuilder>(this TBuilder route, Permission permission)
        where TBuilder : IEndpointConventionBuilder
    {
        route.WithMetadata(new Requires(permission));
        return route.RequireAuthorization(policy => policy.RequireAssertion(IsAllowed));

        bool IsAllowed(AuthorizationHandlerContext context) =>
            context.Resource is HttpContext request && Allows(request, permission);
    }

    private static bool Allows(HttpContext context, Permission permission)
    {
        if (permission == Permission.Service)
        {
            return context.User.IsService();
        }

        var plant = context.GetRouteValue("id") as string;
        return context.User.AsCaller() is { } caller && caller.May(permission, plant);
    }
}
