using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Ostwald.SystemTests.Describing;

/// <summary>
/// Calls every operation of the API once, on a synthetic plant, and keeps each exchange as an example.
/// </summary>
internal sealed class Tour(RunningSystem system, Folder folder)
{
    private const string Period = "periods/2008-12-12~2009-01-05";
    private const string Why = "reason=Entered%20by%20mistake";
    private const int LongestText = 400;

    private readonly string plant = $"plants/{folder.Id}";

    /// <summary>By the operation's id.</summary>
    public JsonObject Examples { get; } = [];

    public async Task WalkAsync()
    {
        await SetUpAsync();
        await EnterReadingsAsync();
        await EnterTestsAsync();
        await ReadFiguresAsync();
        await VerifyAsync();
        await AuditAsync();
        await ReportAtBorderAsync();
        await WatchAsync();
        await OperateAsync();
    }

    private static JsonNode? Shortened(JsonNode? node) =>
        node switch
        {
            JsonArray items => new JsonArray([
                .. items.Take(items.FirstOrDefault() is JsonValue ? 3 : 1).Select(Shortened),
            ]),
            JsonObject fields => new JsonObject(
                fields.Select(field =>
                    KeyValuePair.Create(field.Key, field.Key == "token" ? "ostwald_…" : Shortened(field.Value))
                )
            ),
            JsonValue value when value.TryGetValue<string>(out var text) && text.Length > LongestText =>
                $"{text[..60]}…",
            _ => node?.DeepClone(),
        };

    private async Task SetUpAsync()
    {
        await CallAsync(HttpMethod.Put, plant, folder.Json("plant.json"));
        await PostAsync($"{plant}/archive?{Why}");
        await CallAsync(HttpMethod.Delete, $"{plant}/archive?{Why}");
        await PostAsync(
            $"{plant}/campaigns",
            new
            {
                id = "P4",
                kind = "project",
                start = "2009-02-01T06:00",
            }
        );
        await PostAsync($"{plant}/campaigns/P4/close", new { end = "2009-03-01T06:00" });
        await CallAsync(HttpMethod.Delete, $"{plant}/campaigns/P4?{Why}");
        await PostAsync(
            $"{plant}/records",
            new
            {
                type = "applicability",
                time = "2008-10-01",
                condition = "no-nscr",
                met = true,
                evidence = "The site's drawings",
            }
        );
        await GetAsync(plant, $"{plant}/records", $"{plant}/applicability", $"{plant}/mapping");
        await CallAsync(HttpMethod.Get, "plants", by: await system.KeyAsync("auditor", folder.Id));
    }

    private async Task EnterReadingsAsync()
    {
        var export = File.ReadAllText(folder["readings/P1.csv"]);
        await PostAsync($"{plant}/readings/preview?name=P1.csv", export);
        var sha256 = (await PostAsync($"{plant}/readings?name=P1.csv", export))["sha256"];
        await system.Admin.LoadAsync(folder);
        await PostAsync($"{plant}/mapping/preview", folder.Json("plant.json"));
        await PostAsync(
            $"{plant}/readings/live",
            new { readings = new[] { new { time = "2009-06-01T12:00:00", values = new { n2o = 201.5 } } } }
        );
        await PostAsync($"{plant}/files/{sha256}/reread?reason=Read%20it%20again");
        await PostAsync(
            $"{plant}/invalidations",
            new
            {
                from = "2008-11-20T00:00",
                to = "2008-11-20T02:00",
                reason = "The sample line leaked",
            }
        );
        var invalidation = (await CallAsync(HttpMethod.Get, $"{plant}/invalidations"))[0]!["id"];
        await GetAsync($"{plant}/readings/corrections?time=2008-11-20T00:00", $"{plant}/readings/latest");
        await CallAsync(HttpMethod.Delete, $"{plant}/invalidations/{invalidation}?{Why}");

        const string Log = "date,tonnes,concentrationPercent\n2008-11-20,850,60\n";
        await PostAsync($"{plant}/production?name=production.csv", Log);
        await PostAsync($"{plant}/production/days", new[] { new { date = "2008-11-21", tonnes = 510 } });
        await GetAsync($"{plant}/production", $"{plant}/files", $"{plant}/files/{sha256}", $"{plant}/readings?limit=1");
        await CallAsync(HttpMethod.Delete, $"{plant}/production/days/2008-11-21?{Why}");
        await CallAsync(
            HttpMethod.Delete,
            $"{plant}/files/{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Log)))}?{Why}"
        );
    }

    private async Task EnterTestsAsync()
    {
        var analyser = new
        {
            id = "NDIR-1",
            installed = "2008-01-01",
            fullScale = 4000,
        };
        await PostAsync($"{plant}/analysers", analyser);
        await PostAsync(
            $"{plant}/quality",
            new
            {
                tests = new[]
                {
                    new
                    {
                        type = "calibration",
                        id = "C1",
                        time = "2008-01-02",
                        slope = 1,
                    },
                },
            }
        );
        await PostAsync(
            $"{plant}/tests",
            new
            {
                type = "calibration",
                id = "C2",
                time = "2009-06-01",
                slope = 1.01,
            }
        );
        await PostAsync(
            $"{plant}/tests/table?type=ast&time=2009-06-02&limitValue=400&test=A1&name=ast.csv",
            "reference,measured\n200,198\n210,208\n220,218\n230,228\n240,238\n"
        );
        await PostAsync($"{plant}/tests/reports?test=C1&name=report.txt", "The laboratory's report");
        var report = (await CallAsync(HttpMethod.Get, $"{plant}/tests/reports"))[0]!["sha256"];
        await GetAsync(
            $"{plant}/tests/reports/{report}",
            $"{plant}/tests",
            $"{plant}/analysers",
            $"{plant}/quality",
            $"{plant}/schedule?asOf=2009-01-01"
        );
        await CallAsync(HttpMethod.Delete, $"{plant}/tests?test=A1&{Why}");
        await PostAsync("uncertainty", Sample("carseland-uncertainty.json"));
    }

    private async Task ReadFiguresAsync()
    {
        await PostAsync("estimate", Sample("zak-estimate.json"));
        var changed = folder.Json("plant.json");
        changed["gwp"] = 298;
        await PostAsync($"{plant}/preview", changed);
        string[] routes =
        [
            "results?wait=60",
            "envelope",
            "calculation?methodology=alberta-2009",
            "comparison",
            "campaigns/P1/explanation",
            "campaigns/P1/hours",
            "hours/2008-11-25T12:00",
            "annual/2008",
            Period,
            "reports/workbook",
            "reports/monitoring/P1",
            "reports/daily?date=2008-11-25",
            "reports/monthly?month=2008-11",
            "reports/annual?year=2008",
        ];
        await GetAsync([.. routes.Select(route => $"{plant}/{route}")]);
    }

    private async Task VerifyAsync()
    {
        var verifier = await system.KeyAsync("verifier", folder.Id, "verifier");

        // A slope this far from 1 gives the year a finding to accept.
        await system.Admin.PostAsync(
            $"{plant}/tests",
            new
            {
                type = "calibration",
                id = "C3",
                time = "2008-12-30",
                slope = 1.5,
            }
        );
        await PostAsync(
            $"{plant}/records",
            new
            {
                type = "deviation",
                time = "2008-11-20",
                id = "D1",
                description = "The probe was moved",
            }
        );
        foreach (var subject in new[] { $"{plant}/campaigns/P1", $"{plant}/{Period}", $"{plant}/years/ets~2008" })
        {
            await PostAsync($"{subject}/submit");
            await PostAsync($"{subject}/return?submission=1", new { comments = "Show where the probe is" }, verifier);
            var findings = (await PostAsync($"{subject}/submit"))["blockingFindings"]!.AsArray();
            await GetAsync($"{subject}/verification", $"submissions?plant={folder.Id}");
            foreach (var finding in findings)
            {
                await PostAsync(
                    $"{subject}/findings/{finding!["number"]}/accept?submission=2",
                    new { reason = "Checked on site" },
                    verifier
                );
            }

            await PostAsync($"{subject}/verify?submission=2", by: verifier);
            await GetAsync($"{subject}/bundle");
        }

        await GetAsync($"{plant}/years/ets~2008", $"verified-emissions?plant={folder.Id}");
        var statement = $"{folder.Id}~P1~1";
        await PostAsync(
            $"{plant}/credits/issuances",
            new
            {
                statement,
                vintage = 2008,
                reference = "Registry 1234",
            }
        );
        await PostAsync(
            $"{plant}/credits/cancellations",
            new
            {
                statement,
                vintage = 2008,
                firstSerial = 1,
                lastSerial = 300,
                reference = "Registry 1301",
            }
        );
        await GetAsync($"{plant}/credits", $"{plant}/statements", $"{plant}/statements/{statement}", "jwks");
        await GetAsync($"verified-reductions?plant={folder.Id}", $"verified-reductions/changes?plant={folder.Id}");
        await CallAsync(HttpMethod.Get, "reports/fleet", by: verifier);
        await PostAsync(
            $"{plant}/statements/{statement}/revoke",
            new { reason = "The flow meter was bypassed" },
            verifier
        );
    }

    private async Task AuditAsync()
    {
        await GetAsync(
            $"{plant}/campaigns/P1/replay",
            $"{plant}/history",
            $"{plant}/diff?from=2020-01-01",
            $"{plant}/events/plant",
            $"{plant}/blobs",
            "events/keys"
        );
        await CallAsync(HttpMethod.Get, "streams", by: await system.KeyAsync("auditor", folder.Id));
    }

    private async Task ReportAtBorderAsync()
    {
        using var border = Folder.Of("border");
        await system.Admin.LoadAsync(border);
        var year = $"plants/{border.Id}/cbam/2026";
        await CallAsync(HttpMethod.Put, $"{year}/inputs", border.Json("cbam.json")["years"]!["2026"]);
        await GetAsync($"{year}/inputs", year);
    }

    private async Task WatchAsync()
    {
        await CallAsync(HttpMethod.Put, $"{plant}/alert-settings", new { staleHours = 6 });
        await GetAsync($"{plant}/alert-settings");
        await PostAsync(
            $"{plant}/campaigns",
            new
            {
                id = "P5",
                kind = "project",
                start = "2009-06-01T06:00",
            }
        );
        var alerts = $"alerts?plant={folder.Id}";
        await Api.UntilAsync(
            async () => (await system.Admin.GetAsync(alerts)).AsArray().Count > 0,
            "No alert was raised."
        );
        var alert = (await CallAsync(HttpMethod.Get, alerts))[0]!["id"];
        await PostAsync($"{plant}/alerts/{alert}/acknowledge", new { note = "The logger is being replaced" });
    }

    private async Task OperateAsync()
    {
        var key = await PostAsync(
            "keys",
            new
            {
                subject = "buyer",
                role = "consumer",
                plants = new[] { folder.Id },
            }
        );
        await GetAsync("keys", "me", "system");
        await CallAsync(HttpMethod.Delete, $"keys/{key["id"]}");
        await PostAsync("system/retry?service=Reporting");
        await PostAsync("system/rebuild?service=OperatingEnvelope&force=true");
    }

    private static JsonNode Sample(string name) =>
        JsonNode.Parse(
            File.ReadAllText(Directory.GetFiles(Repository.At("samples"), name, SearchOption.AllDirectories)[0])
        )!;

    private async Task GetAsync(params string[] paths)
    {
        foreach (var path in paths)
        {
            await CallAsync(HttpMethod.Get, path);
        }
    }

    private Task<JsonNode> PostAsync(string path, object? body = null, Api? by = null) =>
        CallAsync(HttpMethod.Post, path, body, by);

    private async Task<JsonNode> CallAsync(HttpMethod method, string path, object? body = null, Api? by = null)
    {
        using var response = await (by ?? system.Admin).SendAsync(method, path, body);
        var text = await response.Content.ReadAsStringAsync(Command.Cancel);
        Assert.True(response.IsSuccessStatusCode, $"{method} {path} answered {(int)response.StatusCode}: {text}");

        var mediaType = response.Content.Headers.ContentType!.MediaType!;
        var example = new JsonObject();
        if (body is not null)
        {
            example["request"] = body is string file
                ? ExampleOf("application/octet-stream", file)
                : ExampleOf("application/json", JsonSerializer.Serialize(body));
        }

        example["response"] = ExampleOf(mediaType, text);
        Examples.TryAdd(ApiContract.Current!.Find(response.RequestMessage!)!.Id, example);
        return mediaType == "application/json" ? JsonNode.Parse(text)! : new JsonObject();
    }

    private static JsonObject ExampleOf(string mediaType, string content)
    {
        var text = Regex.Replace(content, @"\bp[0-9a-f]{10}\b", "my-plant");
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        var example = mediaType switch
        {
            "application/json" => Shortened(JsonNode.Parse(text)),
            "application/x-ndjson" => Shortened(JsonNode.Parse(lines[0])),
            "text/html" or "text/csv" or "application/octet-stream" => string.Join('\n', lines.Take(2)),
            _ => "The file's bytes",
        };
        return new JsonObject { [mediaType] = example };
    }
}
