using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Access;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages;

public sealed class KeysModel : ConsolePage
{
    public IReadOnlyList<ApiKey> Keys { get; private set; } = [];

    /// <summary>
    /// The key that was just made. It comes through the redirect, in an encrypted cookie that is read once.
    /// </summary>
    [TempData]
    public string? IssuedToken { get; set; }

    public Task<IActionResult> OnPostIssueAsync(string subject, Role role, string plants, double days) =>
        AttemptAsync(async () =>
        {
            var plantIds = plants.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
            var request = new KeyRequest(subject, role, plantIds, days);
            var issued = await Api.SendAsync<ApiKey>(HttpMethod.Post, "keys", request);
            IssuedToken = issued.Token;
            return Done($"The key for {issued.Subject} is made.");
        });

    public Task<IActionResult> OnPostRevokeAsync(string key, string reason) =>
        ChangeAsync(
            () => Api.DeleteAsync($"keys/{Uri.EscapeDataString(key)}{PublicApi.Query(("reason", reason))}"),
            "The key is revoked. It stops working within 5 seconds."
        );

    protected override async Task LoadAsync()
    {
        var keys = await Api.GetAsync<List<ApiKey>>("keys");
        Keys = [.. keys.OrderBy(key => key.Revoked).ThenBy(key => key.Subject, StringComparer.OrdinalIgnoreCase)];
    }
}
