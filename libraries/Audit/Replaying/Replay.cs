using Ostwald.Audit.History;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.Results;
using Ostwald.Envelopes.Record;
using Ostwald.Plants;
using Ostwald.Quality.Record;
using Ostwald.Readings.Record;

namespace Ostwald.Audit.Replaying;

/// <summary>
/// Folds exactly the events that a result pins, runs the rules of all four services on them, and compares the outcome
/// with what was recorded, to the last bit.
/// </summary>
public static class Replay
{
    /// <param name="raw">With it, the hours too are worked out again, from the original files.</param>
    public static ReplayResult Of(PlantHistory history, RecordedResult recorded, string campaign, RawReadings? raw)
    {
        var recordedFigures = recorded.Result.Campaign(campaign);

        // Checking the hashes takes about as long as calculating, so the two run side by side.
        var breaks = Task.Run(() => history.Breaks(recorded.Inputs, "the result").ToList());
        var differences = new List<string>();
        CampaignResult? replayedFigures = null;
        try
        {
            replayedFigures = history.Examine(() => Recompute(history, recorded, campaign, raw, differences));
        }
        catch (Exception fault) when (PlantHistory.IsDamage(fault))
        {
            differences.Add($"The figures cannot be recomputed. {fault.Message}");
        }

        return new ReplayResult(history.Plant, campaign, recorded.Time, Deep: raw is not null, recordedFigures)
        {
            Replayed = replayedFigures,
            Differences = [.. breaks.GetAwaiter().GetResult(), .. differences],
            RecordedRulesVersion = recorded.Result.RulesVersion,
            RulesVersion = RulesVersion.Current,
            Inputs = recorded.Inputs,
        };
    }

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
        if (raw is not null)
        {
            var (readings, difference) = raw.Recompute(history.Fold(ReadingsRecord.Stream, recorded.Inputs));
            inputs = inputs with { Readings = readings };
            if (difference is not null)
            {
                differences.Add(difference);
            }
        }

        var ledger = inputs.Calculate();
        var result = ledger.Result();
        differences.AddRange(
            FieldDifferences.Between(campaign, recorded.Result.Campaign(campaign), result.Campaign(campaign))
        );
        differences.AddRange(AssessmentDifferences(history, recorded, ledger));
        differences.AddRange(UnrecordedFindings(recorded.Result, result));
        return result.Campaign(campaign);
    }

    // The envelope and the quality assessment are recorded by services of their own, so they are checked too.
    private static IEnumerable<string> AssessmentDifferences(
        PlantHistory history,
        RecordedResult recorded,
        Ledger ledger
    )
    {
        var envelope = history.Fold(EnvelopeRecord.Stream, recorded.Inputs).Assessment.Envelope;
        var quality = history.Fold(AssessmentRecord.Stream, recorded.Inputs).Assessment;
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
