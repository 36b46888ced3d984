using System.Text.Json;
using Ostwald.Audit.History;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Results;
using Ostwald.Envelopes.Record;
using Ostwald.Plants;
using Ostwald.Quality.Record;
using Ostwald.Readings.Record;

namespace Ostwald.Audit.Replaying;

/// <summary>Folds exactly the events that a result pins, runs today's rules of all four services on them, and compares to the last bit.</summary>
public static class Replay
{
    public static ReplayResult Of(PlantHistory history, RecordedResult recorded, string campaign, RawReadings? raw)
    {
        var figures = recorded.Result.Campaign(campaign);
        var breaks = Task.Run(() => history.Breaks(recorded.Inputs, "the result").ToList());
        var differences = new List<string>();
        CampaignResult? replayed = null;
        try
        {
            replayed = Recompute(history, recorded, campaign, raw, differences);
        }
        catch (Exception fault) when (PlantHistory.IsDamage(fault))
        {
            differences.Add($"The figures cannot be recomputed. {fault.Message}");
        }

        return new ReplayResult(history.Plant, campaign, recorded.Time, raw is not null, figures)
        {
            Replayed = replayed,
            Differences = [.. breaks.GetAwaiter().GetResult(), .. differences],
            RecordedRulesVersion = recorded.Result.RulesVersion,
            RulesVersion = RulesVersion.Current,
            Inputs = recorded.Inputs,
        };
    }

    /// <summary>Each field that differs, as "path: recorded x, replayed y".</summary>
    public static IEnumerable<string> Differences<T>(
        string path,
        T left,
        T right,
        string leftName = "recorded",
        string rightName = "replayed"
    ) =>
        Walk(
                path,
                JsonSerializer.SerializeToElement(left, OstwaldJson.Options),
                JsonSerializer.SerializeToElement(right, OstwaldJson.Options)
            )
            .Select(found => $"{found.Path}: {leftName} {found.Left}, {rightName} {found.Right}");

    private static CampaignResult Recompute(
        PlantHistory history,
        RecordedResult recorded,
        string campaign,
        RawReadings? raw,
        List<string> differences
    )
    {
        var inputs = history.InputsAt(recorded.Inputs)
            ?? throw new InvalidDataException("The plant's own events are gone.");
        if (raw?.Recompute(history.Fold(ReadingsRecord.Stream, recorded.Inputs)) is var (readings, difference))
        {
            inputs = inputs with { Readings = readings };
            differences.AddRange(difference is null ? [] : [difference]);
        }

        var ledger = inputs.Calculate();
        var result = ledger.Result();
        differences.AddRange(Differences(campaign, recorded.Result.Campaign(campaign), result.Campaign(campaign)));
        differences.AddRange(
            Differences(
                "envelope",
                history.Fold(EnvelopeRecord.Stream, recorded.Inputs).Assessment.Envelope,
                ledger.Envelope
            )
        );
        differences.AddRange(
            Differences(
                "quality",
                history.Fold(AssessmentRecord.Stream, recorded.Inputs).Assessment with
                {
                    Findings = [],
                },
                ledger.Quality with
                {
                    Findings = [],
                }
            )
        );

        // A finding that was kept from the verifier matters as much as a figure. Later rules may rightly raise more.
        static List<string> Blocking(PlantResult of) =>
            [
                .. of
                    .Findings.Where(finding => finding.Severity == Contracts.Findings.Severity.Blocking)
                    .Select(finding => $"{finding.Code} {finding.Campaign}".Trim()),
            ];
        differences.AddRange(
            Blocking(result)
                .Except(Blocking(recorded.Result))
                .Where(_ => recorded.Result.RulesVersion == RulesVersion.Current)
                .Select(finding => $"The blocking finding '{finding}' was not recorded.")
        );
        return result.Campaign(campaign);
    }

    private static IEnumerable<(string Path, string Left, string Right)> Walk(
        string path,
        JsonElement? recorded,
        JsonElement? replayed
    )
    {
        static JsonElement? Member(JsonElement parent, string name) =>
            parent.TryGetProperty(name, out var member) ? member : null;
        static string Shown(JsonElement? value) =>
            (value is { ValueKind: JsonValueKind.String } ? $"\"{value}\"" : value?.GetRawText()) is { } text
                ? text[..Math.Min(text.Length, 300)]
                : "nothing";
        return (recorded, replayed) switch
        {
            ({ } left, { } right) when JsonElement.DeepEquals(left, right) => [],
            ({ ValueKind: JsonValueKind.Object } left, { ValueKind: JsonValueKind.Object } right) =>
                left.EnumerateObject()
                    .Concat(right.EnumerateObject())
                    .Select(member => member.Name)
                    .Distinct()
                    .SelectMany(name => Walk($"{path}.{name}", Member(left, name), Member(right, name))),
            _ => [(path, Shown(recorded), Shown(replayed))],
        };
    }
}
