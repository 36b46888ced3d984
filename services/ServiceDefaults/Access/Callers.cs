using System.Security.Claims;
using Ostwald.Contracts.Access;
using Ostwald.Contracts.Json;

namespace Ostwald.ServiceDefaults.Access;

/// <summary>A caller as the framework's principal, and back. A provider's own claims never pass through.</summary>
public static class Callers
{
    private const string UserKind = "ostwald";
    private const string ServiceKind = "ostwald-service";
    private const string PlantClaim = "plant";

    public static ClaimsPrincipal Service => new(new ClaimsIdentity(ServiceKind));

    public static bool IsService(this ClaimsPrincipal principal) =>
        principal.Identity?.AuthenticationType == ServiceKind;

    public static ClaimsPrincipal ToPrincipal(this Caller caller) =>
        new(
            new ClaimsIdentity(
                [
                    new Claim(ClaimTypes.Name, caller.Subject),
                    .. caller.Roles.Select(role => new Claim(ClaimTypes.Role, $"{role}")),
                    .. caller.Plants.Select(plant => new Claim(PlantClaim, plant)),
                ],
                UserKind
            )
        );

    public static Caller? AsCaller(this ClaimsPrincipal principal) =>
        principal.Identity is { AuthenticationType: UserKind, Name: { } subject }
            ? new Caller(
                subject,
                [.. principal.FindAll(ClaimTypes.Role).Select(role => Enum.Parse<Role>(role.Value))],
                [.. principal.FindAll(PlantClaim).Select(plant => plant.Value)]
            )
            : null;

    /// <summary>For a route whose policy has already let the caller in.</summary>
    public static Caller Caller(this HttpContext context) =>
        context.User.AsCaller()
        ?? throw new InvalidOperationException("This route has no policy that demands a caller.");

    internal static Caller? FromProvider(this ClaimsPrincipal token, AccessSettings access)
    {
        List<string> Values(string claim) =>
            [.. token.FindAll(claim).SelectMany(one => one.Value.Split(' ', StringSplitOptions.RemoveEmptyEntries))];
        return token.FindFirstValue(access.SubjectClaim) is { Length: > 0 } subject
            ? new Caller(
                subject,
                [.. Enum.GetValues<Role>().Where(role => Values(access.RolesClaim).Contains(OstwaldJson.NameOf(role)))],
                Values(access.PlantsClaim)
            )
            : null;
    }
}
