using Ostwald.Audit.History;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting;
using Ostwald.Crediting.Results;
using Ostwald.Envelopes.Record;
using Ostwald.Plants;
using Ostwald.Quality.Record;
using Ostwald.Readings.Record;

namespace Ostwald.Audit.Replaying;

/// <summary>
/// Folds exactly the events that a result pins, runs the rules of all four services on them, and compares the outcome
/// with that result, to the last bit.
/// </summary>
public sealed class Replay
{
    private readonly PlantHistory history;
    private readonly ReplayBasis basis;
    private readonly string campaign;
    private readonly RawReadings? raw;
    private readonly List<string> differences = [];

    private Replay(PlantHistory history, ReplayBasis basis, string campaign, RawReadings? raw)
    {
        this.history = history;
        this.basis = basis;
        this.campaign = campaign;
        this.raw = raw;
    }

    /// <param name="raw">With it, the hours too are worked out again, from the original files.</param>
    public static ReplayResult Of(PlantHistory history, ReplayBasis basis, string campaign, RawReadings? raw) =>
        new Replay(history, basis, campaign, raw).Run();

    private ReplayResult Run()
    {
        var expected = basis.Expected?.Campaign(campaign);

        // Checking the hashes takes about as long as calculating, so the two run side by side.
        var breaks = Task.Run(Breaks);
        PlantResult? result = null;
        try
        {
            result = history.Examine(Recompute);
        }
        catch (Exception fault) when (PlantHistory.IsDamage(fault))
        {
            differences.Add($"The figures cannot be recomputed. {fault.Message}");
        }

        differences.InsertRange(0, breaks.GetAwaiter().GetResult());
        var replayed = expected is null ? result?.Campaign(campaign) : Find(result);
        var recorded = expected ?? replayed ?? throw new ConflictException(string.Join(" ", differences));
        return new ReplayResult(history.Plant, campaign, basis.Time, Deep: raw is not null, recorded)
        {
            Replayed = replayed,
            Differences = differences,
            RecordedRulesVersion = basis.RulesVersion ?? RulesVersion.Current,
            RulesVersion = RulesVersion.Current,
            Inputs = basis.Inputs,
            ComparedWith = basis.ComparedWith,
        };
    }

    private CampaignResult? Find(PlantResult? result) =>
        result?.Campaigns.FirstOrDefault(figures => figures.Id == campaign);

    private List<string> Breaks()
    {
        // An edited time could hide an event from an instant, and only that event's own hash would show it.
        var read = basis.ComparedWith == ComparedWith.Nothing ? history.EnteredHeads() : basis.Inputs;
        var pinned = read.Union(basis.LastRecorded?.Inputs ?? []);
        return [.. history.Breaks(pinned, "the result").Distinct()];
    }

    private PlantResult Recompute()
    {
        var ledger = ReadInputs().Calculate();
        var result = ledger.Result();
        if (basis.Expected is not { } expected)
        {
            return result;
        }

        differences.AddRange(
            FieldDifferences.Between(campaign, expected.Campaign(campaign), result.Campaign(campaign))
        );
        differences.AddRange(
            basis.ComparedWith == ComparedWith.RecordedResult
                ? AssessmentDifferences(ledger)
                : FieldDifferences.Between("envelope", expected.Envelope, ledger.Envelope)
        );
        differences.AddRange(UnrecordedFindings(expected, result));
        return result;
    }

    private PlantInputs ReadInputs()
    {
        var inputs = history.InputsAt(basis.Inputs)
            ?? throw new InvalidDataException("The plant's own events are gone.");
        if (raw is null)
        {
            return inputs;
        }

        var (readings, difference) = raw.Recompute(history.Fold(ReadingsRecord.Stream, basis.Inputs));
        if (difference is not null)
        {
            differences.Add(difference);
        }

        return inputs with
        {
            Readings = readings,
        };
    }

    // The envelope and the quality assessment are recorded by services of their own, so they are checked too.
    private IEnumerable<string> AssessmentDifferences(Ledger ledger)
    {
        var envelope = history.Fold(EnvelopeRecord.Stream, basis.Inputs).Assessment.Envelope;
        var quality = history.Fold(AssessmentRecord.Stream, basis.Inputs).Assessment;
        return
        [
            .. FieldDifferences.Between("envelope", envelope, ledger.Envelope),
            .. FieldDifferences.Between(
                "quality",
                quality with
                {
                    Findings = [],
                },
                ledger.Quality with
                {
                    Findings = [],
                }
            ),
        ];
    }

    // A blocking finding that was kept from the verifier matters as much as a figure.
    private static IEnumerable<string> UnrecordedFindings(PlantResult recorded, PlantResult replayed)
    {
        if (recorded.RulesVersion != RulesVersion.Current)
        {
            // Later rules may rightly raise more.
            return [];
        }

        var unrecorded = BlockingFindingsOf(replayed).Except(BlockingFindingsOf(recorded));
        return unrecorded.Select(finding => $"The blocking finding '{finding}' was not recorded.");
    }

    private static IEnumerable<string> BlockingFindingsOf(PlantResult result) =>
        result
            .Findings.Where(finding => finding.Severity == Severity.Blocking)
            .Select(finding => $"{finding.Code} {finding.Campaign}".Trim());
}
