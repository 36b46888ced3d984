using System.Text.Json.Nodes;

namespace Ostwald.SystemTests.Auditing;

internal static class Verifying
{
    /// <summary>Submits a campaign, accepts its blocking findings and signs it. Returns the signed statement.</summary>
    public static async Task<JsonNode> VerifyAsync(this RunningSystem system, string plant, string campaign)
    {
        var (route, verifier) = ($"plants/{plant}/campaigns/{campaign}", await system.KeyAsync("verifier", plant));
        foreach (var finding in (await system.Admin.PostAsync($"{route}/submit"))["blockingFindings"]!.AsArray())
        {
            await verifier.PostAsync(
                $"{route}/findings/{finding!["number"]}/accept",
                new { reason = "Checked on site" }
            );
        }

        return (await verifier.PostAsync($"{route}/verify"))["statements"]!.AsArray()[^1]!;
    }

    public static async Task<List<string>> ListedAsync(this Api api, string query) =>
        [
            .. (await api.GetAsync($"verified-reductions?{query}"))["items"]!
                .AsArray()
                .Select(row => $"{row!["campaign"]} {row["vintage"]} {row["tonnesCo2e"]} {row["status"]}"),
        ];
}
