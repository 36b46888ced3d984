using System.Text.Json.Nodes;

namespace Ostwald.Testing;

/// <summary>The synthetic exports in tests/forms, and the answers to the questions that some of them raise.</summary>
internal static class Forms
{
    private const string Gauge =
        "'channels': {'stackPressure': {'unit': 'mbarg'}, 'atmosphericPressure': {'constant': 101.325, 'unit': 'kPa'}}";

    private static readonly Dictionary<string, (string Setting, string Answer)> Questions = new()
    {
        ["gauge-pressure"] = ("atmosphericPressure", Gauge),
        ["gauge-pressure-bare-column"] = ("atmosphericPressure", Gauge),
        ["grafana-short-numbers"] = ("readings.suffixFactors", "'suffixFactors': {'K': 1000}"),
        ["header-unit-copied-into-mapping"] = ("readings.channels.n2o.unit", "'channels': {'n2o': {'unit': 'ppm'}}"),
        ["pi-compressed"] = ("readings.sampling", "'sampling': 'stepped', 'longestGapSeconds': 1800"),
        ["totaliser"] = ("readings.channels.flow.totaliser", "'channels': {'flow': {'totaliser': {}}}"),
    };

    public static TheoryData<string> Names =>
        [.. Directory.GetDirectories(Repository.At("tests/forms")).Select(folder => Path.GetFileName(folder)).Order()];

    public static Folder Copy(string name) => Folder.From(Repository.At($"tests/forms/{name}"));

    /// <summary>The setting that its refusal must name. Null if it must be read without one.</summary>
    public static string? SettingAskedBy(string name) =>
        Questions.TryGetValue(name, out var question) ? question.Setting : null;

    public static void Answer(Folder folder, string name)
    {
        Assert.True((bool)folder.Json("expected.json")["mayAskForSetting"]!);
        var answer = JsonNode.Parse($"{{{Questions[name].Answer.Replace('\'', '"')}}}")!;
        folder.EditJson("plant.json", plant => Merge(plant["readings"]!, answer));
    }

    public static void AssertFigures(Folder folder, JsonNode annual)
    {
        var expected = folder.Json("expected.json").AsObject();
        expected.Remove("mayAskForSetting");
        Figures.Match(expected, annual);
    }

    public static void Merge(JsonNode into, JsonNode changes)
    {
        foreach (var (name, change) in changes.AsObject())
        {
            if (change is JsonObject && into[name] is JsonObject known)
            {
                Merge(known, change);
            }
            else
            {
                into[name] = change?.DeepClone();
            }
        }
    }
}
