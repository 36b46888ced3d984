using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Access;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages;

public sealed class KeysModel : ConsolePage
{
    public IReadOnlyList<ApiKey> Keys { get; private set; } = [];

    public ApiKey? Issued { get; private set; }

    public Task<IActionResult> OnPostIssueAsync(string subject, Role role, string plants, double days) =>
        ShowAsync(async () =>
        {
            var plantIds = plants.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
            var request = new KeyRequest(subject, role, plantIds, days);
            Issued = await Api.SendAsync<ApiKey>(HttpMethod.Post, "keys", request);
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
