using System.Collections.Concurrent;
using System.Text.Json.Nodes;

namespace Ostwald.Tests.Reports;

/// <summary>Workbooks from the real command, all recalculated in one run of LibreOffice, which is slow to start.</summary>
public sealed class Workbooks : IAsyncLifetime
{
    public const string Hostile = "=HYPERLINK(\"x\")&<script>alert(1)</script> Zażółć";

    private static readonly Dictionary<string, (string Case, string Methodology, Action<Folder> Edit)> Corners = new()
    {
        ["every-cap"] = ("plain", "alberta-2008-draft", EveryCap),
        ["second-baseline"] = ("minutes", "am0034-v2", SecondBaseline),
        ["gaps"] = ("plain", "am0034-v3.4", Gaps),
        ["no-baseline"] = ("minutes", "am0034-v5", folder =>
            folder.EditJson("plant.json", plant =>
                plant.Campaign("B1")["rejected"] = (bool)(plant.Campaign("B2")["rejected"] = true)
            )
        ),
    };

    private readonly Folder files = new();
    private readonly ConcurrentDictionary<string, JsonNode> ledgers = new();

    public static IEnumerable<string> Names => Plants.Keys;

    private static Dictionary<string, (string Case, string Methodology, Action<Folder> Edit)> Plants =>
        new(
            Corners.Concat(
                from name in Directory.GetDirectories(Repository.At("tests/cases")).Select(Path.GetFileName)
                from methodology in new[] { "am0034-v5", "alberta-2009" }
                select KeyValuePair.Create($"{name}-{methodology}", (name, methodology, (Action<Folder>)(_ => { })))
            )
        );

    public JsonNode Ledger(string name) => ledgers[name];

    public Dictionary<string, List<object?[]>> Stored(string name) => Cells.Of(files[$"{name}.xlsx"]);

    public Dictionary<string, List<object?[]>> Recalculated(string name) =>
        Cells.Of(files[$"recalculated/{name}.xlsx"]);

    public async ValueTask InitializeAsync()
    {
        await Parallel.ForEachAsync(Plants, async (plant, _) =>
        {
            using var folder = Folder.Of(plant.Value.Case);
            plant.Value.Edit(folder);
            ledgers[plant.Key] = await Command.Offline.JsonAsync(
                "calculate",
                folder.Path,
                "--methodology",
                plant.Value.Methodology,
                "--workbook",
                files[$"{plant.Key}.xlsx"]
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

    private static JsonNode? Gauze(int platinumPercent) =>
        JsonNode.Parse($$$"""{"composition": {"Pt": {{{platinumPercent}}}, "Pd": {{{100 - platinumPercent}}}}}""");

    // P1 ends before crediting, each kind of regulation is the lowest in turn, and capacity runs out in P3.
    private static void EveryCap(Folder folder) => folder.EditJson("plant.json", plant =>
        {
            (plant["name"], plant["creditingStart"], plant["creditingEnd"], plant["designCapacityTonnesPerYear"]) = (
                Hostile,
                "2008-12-10",
                "2009-01-17",
                16_000
            );
            plant["regulations"] = JsonNode.Parse(
                """
                [{"from": "2009-01-05", "kind": "perTonne", "limit": 2}, {"from": "2008-12-12", "kind": "concentration", "limit": 1100, "source": "=1+1"},
                 {"from": "2008-12-20", "kind": "massFlow", "limit": 75}, {"from": "2008-12-29", "kind": "annualMass", "limit": 48}, {"from": "2009-01-08", "kind": "perTonne", "limit": 9}]
                """
            );
            plant.Campaign("P1")["gauze"] = Gauze(60);
            (plant.Campaign("P2")["id"], plant.Campaign("P3")["id"]) = (
                "history",
                "a-campaign-whose-id-is-too-long-for-a-sheet"
            );
        });

    private static void SecondBaseline(Folder folder) => folder.EditJson("plant.json", plant =>
        {
            plant["declaredLimits"] = JsonNode.Parse(
                """{"oxidationTemperatureC": {"min": 800, "max": 1000}, "source": "manual"}"""
            );
            (plant.Campaign("B2")["gauze"], plant.Campaign("P1")["gauze"]) = (Gauze(60), Gauze(60));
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
}
