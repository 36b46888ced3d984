using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Access;
using Ostwald.Contracts.Statements;
using Ostwald.Reporting.Console;
using Ostwald.ServiceDefaults.Access;

namespace Ostwald.Reporting.Pages.Credits;

/// <summary>A buyer reads this too, so it asks for nothing but the statement.</summary>
public sealed class StatementModel : ConsolePage
{
    [FromRoute(Name = "id")]
    public string PlantId { get; set; } = "";

    [FromRoute(Name = "statement")]
    public string StatementId { get; set; } = "";

    public SignedStatement Signed { get; private set; } = null!;

    public string Route => $"plants/{Uri.EscapeDataString(PlantId)}/statements/{Uri.EscapeDataString(StatementId)}";

    public bool MayRevoke =>
        Caller.May(Permission.Verify, PlantId) && Signed is { ReplacedBy: null, Statement.RevocationReason: null };

    public Task<IActionResult> OnPostRevokeAsync(string reason) =>
        AttemptAsync(async () =>
        {
            var zero = await Api.SendAsync<SignedStatement>(HttpMethod.Post, $"{Route}/revoke", new Revocation(reason));
            return Done("The statement is revoked.", Links.Statement(PlantId, zero.Statement.Id));
        });

    protected override async Task LoadAsync() => Signed = await Api.GetAsync<SignedStatement>(Route);
}
