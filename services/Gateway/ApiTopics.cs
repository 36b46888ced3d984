using System.Text.Json.Nodes;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Gateway;

/// <summary>Groups the operations by what they are about, which is not always by the service that answers.</summary>
internal static class ApiTopics
{
    private const string Buying = "Verified reductions";
    private const string Plants = "Plants and campaigns";
    private const string Readings = "Readings and production";
    private const string Quality = "Analyser quality";
    private const string Figures = "Figures and reports";
    private const string Verifying = "Verification";
    private const string Alerts = "Alerts";
    private const string Auditing = "Audit";
    private const string Operating = "System and access";

    public static void AddTo(JsonObject document)
    {
        string[] topics = [Buying, Plants, Readings, Quality, Figures, Verifying, Alerts, Auditing, Operating];
        document["tags"] = new JsonArray([.. topics.Select(topic => new JsonObject { ["name"] = topic })]);
        foreach (var (path, methods) in document["paths"]!.AsObject())
        {
            foreach (var (_, operation) in methods!.AsObject())
            {
                operation!["tags"] = new JsonArray(TopicOf(path[Routes.Api.Length..].Trim('/').Split('/')));
            }
        }
    }

    private static string TopicOf(string[] segments) =>
        segments switch
        {
            [.., "verification" or "submit" or "accept" or "return" or "verify" or "revoke" or "submissions"] =>
                Verifying,
            ["verified-reductions" or "verified-emissions" or "jwks", ..]
            or ["plants", _, "statements" or "credits", ..] => Buying,
            [.., "replay" or "bundle" or "history" or "diff" or "blobs" or "streams"] or [.., "events", _] => Auditing,
            ["plants", _, "readings" or "production" or "files" or "mapping" or "invalidations", ..] => Readings,
            ["plants", _, "tests" or "quality" or "analysers" or "schedule", ..] or ["uncertainty"] => Quality,
            ["alerts"] or ["plants", _, "alerts" or "alert-settings", ..] => Alerts,
            [.., "explanation" or "hours"] => Figures,
            ["plants"]
            or ["plants", _]
            or ["plants", _, "campaigns" or "records" or "applicability" or "archive" or "preview", ..] => Plants,
            ["plants" or "reports" or "estimate", ..] => Figures,
            _ => Operating,
        };
}
