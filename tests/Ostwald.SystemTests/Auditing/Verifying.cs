using System.Text.Json.Nodes;

namespace Ostwald.SystemTests.Auditing;

internal static class Verifying
{
    /// <summary>
    /// Submits a campaign or period, accepts its blocking findings and signs it. Returns the statement.
    /// </summary>
    public static async Task<JsonNode> VerifyAsync(this RunningSystem system, string plant, string subject)
    {
        var route =
            $"plants/{plant}/{(subject.Contains('~', StringComparison.Ordinal) ? "periods" : "campaigns")}/{subject}";
        var verifier = await system.KeyAsync("verifier", plant);
        await system.Admin.PostAsync($"{route}/submit");
        await verifier.AcceptAllAsync(route);
        var verified = await verifier.PostAsync($"{route}/verify");
        return verified["statements"]!.AsArray()[^1]!;
    }

    public static async Task AcceptAllAsync(this Api verifier, string route)
    {
        var submitted = await verifier.GetAsync($"{route}/verification");
        foreach (var finding in submitted["blockingFindings"]!.AsArray())
        {
            await verifier.PostAsync(
                $"{route}/findings/{finding!["number"]}/accept",
                new { reason = "Checked on site" }
            );
        }
    }

    public static async Task<List<string>> ListedAsync(this Api api, string query)
    {
        var page = await api.GetAsync($"verified-reductions?{query}");
        var rows = page["items"]!.AsArray();
        return [.. rows.Select(row => $"{row!["campaign"]} {row["vintage"]} {row["tonnesCo2e"]} {row["status"]}")];
    }
}
