using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Ostwald.SystemTests.Console;

public sealed class ConsoleFormTests(RunningSystem system, Chromium chromium) : IClassFixture<Chromium>
{
    // Ids never change, and records, archiving and CBAM's years have their own forms.
    private static readonly string[] Elsewhere = ["$schema", "id", "archived", "records", "campaigns.id", "cbam.years"];

    [Fact]
    public async Task Every_setting_has_a_field_and_a_form_sent_as_it_came_changes_nothing()
    {
        using var folder = Folder.Of("long-life");
        await system.Admin.RegisterAsync(folder);
        var before = await system.Admin.GetAsync($"plants/{folder.Id}");
        var engineer = await chromium.VisitAsync(await system.KeyAsync("operator", folder.Id));
        await engineer.Page.GotoAsync($"/console/plants/{folder.Id}/settings");
        var sections = await engineer.Page.Locator(".chips a").AllInnerTextsAsync();
        var fields = new HashSet<string>();
        foreach (var section in sections.Except(["Alerts", "Advanced"]))
        {
            await engineer.FollowAsync(section);
            var names = await engineer
                .Page.Locator("main [name]")
                .EvaluateAllAsync<string[]>("all => all.map(one => one.name)");
            fields.UnionWith(names.Select(name => Regex.Replace(name, @"\[\d+\]|(?<=channels)\.\w+", "")));
            await engineer.SendAsync("Show the effect");
            await engineer.SendAsync("Save the settings", ("reason", "Nothing"));
            await engineer.SeesAsync("The settings are saved.");
        }

        Assert.Equal($"{before}", $"{await system.Admin.GetAsync($"plants/{folder.Id}")}");
        var schema = JsonNode.Parse(File.ReadAllText(Repository.At("contracts/schemas/plant.schema.json")))!;
        Assert.Empty(LeavesOf(schema, path: "", schema).Except(fields));
    }

    [Theory]
    [InlineData("qal2", 15)]
    [InlineData("ast", 5)]
    [InlineData("rata", 9)]
    [InlineData("gasAudit", 9)]
    [InlineData("linearity", 9)]
    [InlineData("stratification", 9)]
    [InlineData("drift", 2)]
    [InlineData("qal3", 2)]
    public async Task A_laboratory_template_is_read_once_it_is_filled_in(string type, int rows)
    {
        using var folder = Folder.Of("plain");
        await system.Admin.RegisterAsync(folder);
        var engineer = await chromium.VisitAsync(await system.KeyAsync("operator", folder.Id));
        await engineer.Page.GotoAsync($"/console/plants/{folder.Id}/quality");
        var link = await engineer.Page.Locator($"a[download][href$='/{type}.csv']").GetAttributeAsync("href");
        var template = await engineer.Page.APIRequest.GetAsync(link!);
        var header = (await template.TextAsync()).Trim();
        var filled = Enumerable
            .Range(0, rows)
            .Select(row => string.Join(',', header.Split(',').Select(column => CellOf(column, row))));
        var areChecks = type is "drift" or "qal3";
        List<(string, string)> fields =
        [
            ("type", type),
            ("fullScale", "1000"),
            ("table", folder.Write("table.csv", string.Join('\n', filled.Prepend(header)))),
        ];
        fields.AddRange(areChecks ? [] : [("time", "2009-01-10T08:00")]);
        fields.AddRange(type is "qal2" or "ast" ? [("limitValue", "400")] : []);
        fields.AddRange(type is "qal3" ? [("zeroStandardDeviation", "2"), ("spanStandardDeviation", "8")] : []);

        await engineer.SendAsync("Record the test", [.. fields]);

        await engineer.SeesAsync($"Recorded: {(areChecks ? rows : 1)}.");
    }

    private static string CellOf(string column, int row) =>
        column switch
        {
            "time" => $"2009-01-{1 + (row / 3):00}T{8 + (2 * (row % 3)):00}:00",
            "level" => new[] { "low", "mid", "high" }[row % 3],
            "used" => "true",
            "minutes" => "30",
            _ when column.StartsWith("zero", StringComparison.Ordinal) => "0",
            _ => $"{200 + (300 * (row % 3))}",
        };

    private static IEnumerable<string> LeavesOf(JsonNode node, string path, JsonNode schema)
    {
        if (Elsewhere.Contains(path))
        {
            return [];
        }

        if ((string?)node["$ref"] is { } pointer)
        {
            return LeavesOf(
                pointer.Split('/').Skip(1).Aggregate(schema, (parent, step) => parent[step]!),
                path,
                schema
            );
        }

        if ((node["items"] ?? node["additionalProperties"]) is JsonObject item)
        {
            return LeavesOf(item, path, schema);
        }

        return node["properties"] is JsonObject fields
            ? fields.SelectMany(field => LeavesOf(field.Value!, $"{path}.{field.Key}".TrimStart('.'), schema))
            : [path];
    }
}
