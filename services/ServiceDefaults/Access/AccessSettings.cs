using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.ServiceDefaults.Access;

/// <summary>Not a record, so that no secret can reach a log by way of ToString.</summary>
public sealed class AccessSettings
{
    private const string Section = "Ostwald:Access";

    public AccessSettings(IConfiguration settings)
    {
        ServiceToken = settings.Secret($"{Section}:ServiceToken")
            ?? throw new SettingException(
                $"{Section}:ServiceToken",
                "is missing. Ostwald does not run without authentication."
            );
        AdministratorToken = settings.Secret($"{Section}:AdministratorToken");
        Authority = settings[$"{Section}:Oidc:Authority"] is { Length: > 0 } authority ? authority : null;
        Audience = Authority is null ? null : settings.Required($"{Section}:Oidc:Audience");
        SubjectClaim = settings[$"{Section}:Oidc:SubjectClaim"] ?? "sub";
        RolesClaim = settings[$"{Section}:Oidc:RolesClaim"] ?? "roles";
        PlantsClaim = settings[$"{Section}:Oidc:PlantsClaim"] ?? "plants";
        if ((AdministratorToken ?? Authority) is null || AdministratorToken == ServiceToken)
        {
            throw new SettingException(
                $"{Section}:AdministratorToken",
                "is needed, unless Oidc__Authority is set, and must differ from the service token. Ostwald does not run without authentication."
            );
        }
    }

    /// <summary>What the services show each other. It opens no user's route.</summary>
    public string ServiceToken { get; }

    public string? AdministratorToken { get; }

    public string? Authority { get; }

    public string? Audience { get; }

    public string SubjectClaim { get; }

    public string RolesClaim { get; }

    public string PlantsClaim { get; }

    /// <summary>Plain HTTP is safe only to a provider on this machine.</summary>
    public bool AuthorityNeedsHttps =>
        !(Uri.TryCreate(Authority, UriKind.Absolute, out var address) && address.IsLoopback);
}
