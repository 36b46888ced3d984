using System.Collections.Concurrent;
using System.Text.Json.Nodes;

namespace Ostwald.Tests.Reports;

/// <summary>
/// Workbooks from the real command, all recalculated in one run of LibreOffice, which is slow to start.
/// </summary>
public sealed class Workbooks : IAsyncLifetime
{
    public const string Hostile = "=HYPERLINK(\"x\")&<script>alert(1)</script> Zażółć";

    private static readonly Dictionary<string, Variant> CornerCases = new()
    {
        ["every-cap"] = new("plain", "alberta-2008-draft", EveryCap),
        ["second-baseline"] = new("minutes", "am0034-v2", SecondBaseline),
        ["gaps"] = new("plain", "am0034-v3.4", Gaps),
        ["no-baseline"] = new("minutes", "am0034-v5", NoBaseline),
    };

    private readonly Folder files = new();
    private readonly ConcurrentDictionary<string, JsonNode> ledgers = new();

    public static IEnumerable<string> Names => Variants().Keys;

    public JsonNode Ledger(string name) => ledgers[name];

    public Dictionary<string, List<object?[]>> Stored(string name) => Cells.Of(files[$"{name}.xlsx"]);

    public Dictionary<string, List<object?[]>> Recalculated(string name) =>
        Cells.Of(files[$"recalculated/{name}.xlsx"]);

    public async ValueTask InitializeAsync()
    {
        await Parallel.ForEachAsync(Variants(), async (named, _) =>
        {
            var (name, variant) = named;
            using var folder = Folder.Of(variant.Case);
            variant.Edit?.Invoke(folder);
            ledgers[name] = await Command.Offline.JsonAsync(
                "calculate",
                folder.Path,
                "--methodology",
                variant.Methodology,
                "--workbook",
                files[$"{name}.xlsx"]
            );
        });

        // P1's first hour is changed in the workbook alone, and for comparison in the readings alone.
        static string Change(string text, string before, string after) =>
            text.Replace($"{before}79422.3{after}", $"{before}81000{after}", StringComparison.Ordinal)
                .Replace($"{before}21.114{after}", $"{before}60{after}", StringComparison.Ordinal);
        LibreOffice.Edit(files["plain-am0034-v5.xlsx"], files["changed.xlsx"], xml =>
            xml.Contains("Project campaign P1", StringComparison.Ordinal) ? Change(xml, "<v>", "</v>") : xml
        );
        using var changed = Folder.Of("plain");
        changed.Write(
            "readings/P1.csv",
            Change(File.ReadAllText(changed["readings/P1.csv"]).ReplaceLineEndings("\n"), ",", "")
        );
        ledgers["changed"] = await Command.Offline.JsonAsync("calculate", changed.Path);
        await LibreOffice.RecalculateAsync(files, [.. ledgers.Keys.Select(name => $"{name}.xlsx")]);
    }

    public ValueTask DisposeAsync()
    {
        files.Dispose();
        return default;
    }

    private static Dictionary<string, Variant> Variants()
    {
        var variants = new Dictionary<string, Variant>(CornerCases);
        foreach (var folder in new DirectoryInfo(Repository.At("tests/cases")).GetDirectories())
        {
            foreach (var methodology in new[] { "am0034-v5", "alberta-2009" })
            {
                variants.Add($"{folder.Name}-{methodology}", new Variant(folder.Name, methodology));
            }
        }

        return variants;
    }

    private static JsonNode? Gauze(int platinumPercent) =>
        JsonNode.Parse($$$"""{"composition": {"Pt": {{{platinumPercent}}}, "Pd": {{{100 - platinumPercent}}}}}""");

    // P1 ends before crediting, each kind of regulation is the lowest in turn, and capacity runs out in P3.
    private static void EveryCap(Folder folder) => folder.EditJson("plant.json", plant =>
        {
            plant["name"] = Hostile;
            plant["creditingStart"] = "2008-12-10";
            plant["creditingEnd"] = "2009-01-17";
            plant["designCapacityTonnesPerYear"] = 16_000;
            plant["regulations"] = JsonNode.Parse(
                """
                [
                  {"from": "2009-01-05", "kind": "perTonne", "limit": 2},
                  {"from": "2008-12-12", "kind": "concentration", "limit": 1100, "source": "=1+1"},
                  {"from": "2008-12-20", "kind": "massFlow", "limit": 75},
                  {"from": "2008-12-29", "kind": "annualMass", "limit": 48},
                  {"from": "2009-01-08", "kind": "perTonne", "limit": 9}
                ]
                """
            );
            plant.Campaign("P1")["gauze"] = Gauze(60);
            plant.Campaign("P2")["id"] = "history";
            plant.Campaign("P3")["id"] = "a-campaign-whose-id-is-too-long-for-a-sheet";
        });

    private static void SecondBaseline(Folder folder) => folder.EditJson("plant.json", plant =>
        {
            plant["declaredLimits"] = JsonNode.Parse(
                """{"oxidationTemperatureC": {"min": 800, "max": 1000}, "source": "manual"}"""
            );
            plant.Campaign("B2")["gauze"] = Gauze(60);
            plant.Campaign("P1")["gauze"] = Gauze(60);
            plant.Campaign("B1")["gauze"]!["justification"] = "There is no history.";
            plant["campaigns"]!.AsArray().RemoveAt(0);
        });

    // The baseline starts in downtime, P1 has no concentration at all, and P4 has no hours.
    private static void Gaps(Folder folder) =>
        folder
            .EditRows("readings/B1.csv", (cells, row) => cells[2] = row < 3 ? "" : cells[2])
            .EditRows("readings/P1.csv", (cells, _) => cells[1] = "")
            .EditJson("plant.json", plant =>
                plant["campaigns"]!
                    .AsArray()
                    .Add(JsonNode.Parse("""{"id": "P4", "kind": "project", "start": "2009-02-01T00:00"}"""))
            );

    private static void NoBaseline(Folder folder)
    {
        folder.EditJson("plant.json", plant =>
        {
            plant.Campaign("B1")["rejected"] = true;
            plant.Campaign("B2")["rejected"] = true;
        });
    }

    private sealed record Variant(string Case, string Methodology, Action<Folder>? Edit = null);
}
