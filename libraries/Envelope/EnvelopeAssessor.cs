using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Envelopes.Conditions;
using Ostwald.Envelopes.History;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Envelopes;

/// <summary>The envelope, and how each baseline and project campaign stands against it.</summary>
public static class EnvelopeAssessor
{
    private const double NearLimitPercent = 40;

    public static EnvelopeAssessment Assess(PlantOperation operation)
    {
        var history = HistoricCampaigns.Of(operation);
        var historic = PermittedRanges.FromHistory(history);
        var envelope = historic.OrDeclared(operation.Plant.DeclaredLimits);
        var campaigns = operation
            .Campaigns.Where(run => run.Kind != CampaignKind.Historic)
            .Select(run => (run.Campaign, Conditions: ConditionsOf(run, envelope, history)))
            .ToList();
        return new EnvelopeAssessment(
            envelope,
            [.. history.Select(run => run.Id)],
            campaigns.ConvertAll(one => one.Conditions),
            [
                .. HistoricCampaigns.Findings(operation, history),
                .. LimitFindings.Of(operation.Plant, operation.Methodology, historic, envelope),
                .. campaigns
                    .Where(one => one.Campaign is { Kind: CampaignKind.Baseline, Rejected: false })
                    .SelectMany(one => BaselineFindings(one.Campaign, one.Conditions, operation.Methodology)),
            ]
        );
    }

    private static CampaignConditions ConditionsOf(
        CampaignRun run,
        Envelope envelope,
        IReadOnlyList<CampaignRun> history
    )
    {
        var outside = run.Hours.Where(hour => !envelope.Contains(hour.Hour)).ToList();
        var isBaseline = run.Kind == CampaignKind.Baseline;
        return new CampaignConditions(run.Id, run.Hours.Count, outside.Count, Excursions.Of(outside, envelope))
        {
            OutsidePercent = run.Hours.Count == 0 ? null : 100.0 * outside.Count / run.Hours.Count,
            HoursLeftOutside = isBaseline ? run.Hours.Count - (2 * outside.Count) : null,
            Representativeness = isBaseline ? Representativeness.Of(history, run) : null,
        };
    }

    private static IEnumerable<Finding> BaselineFindings(
        Campaign baseline,
        CampaignConditions conditions,
        Methodology methodology
    )
    {
        // A baseline that is invalid anyway must be repeated, and holds up nothing.
        var severity = conditions.HoursLeftOutside >= 0 ? Severity.Blocking : Severity.Note;
        foreach (var test in conditions.Representativeness!.Where(test => test.Differs))
        {
            var parameter = EnvelopeParameter.All.First(known => known.Field == test.Parameter);
            yield return methodology.Raise(
                "baseline-not-representative",
                severity,
                Topic.Representativeness,
                $"The baseline's daily mean {parameter.Title}, {test.BaselineMean:0.###} {parameter.Unit}, differs at 95% confidence from history's {test.HistoricMean:0.###}. Repeat the baseline, and mark this one rejected.",
                baseline.Id
            );
        }

        if (baseline.Open && conditions is { OutsidePercent: >= NearLimitPercent, HoursLeftOutside: >= 0 })
        {
            yield return methodology.Raise(
                "baseline-near-limit",
                Severity.Warning,
                Topic.BaselineFactor,
                $"{conditions.OutsidePercent:0.#}% of the baseline's hours so far are outside the envelope. After {conditions.HoursLeftOutside + 1} more in a row it would be invalid.",
                baseline.Id
            );
        }
    }
}
