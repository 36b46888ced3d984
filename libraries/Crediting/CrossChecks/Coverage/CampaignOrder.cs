using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Envelopes.Conditions;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.CrossChecks.Coverage;

/// <summary>History comes before the baseline, and the baseline before the project. No other may be picked.</summary>
internal static class CampaignOrder
{
    private static readonly CrossCheck LateBaseline = new(
        "baseline-after-project",
        Topic.BaselineCampaign,
        "Check each campaign's 'kind' and dates. If the baseline was repeated, show the verifier "
            + "that the catalyst was out."
    );

    private static readonly CrossCheck LateHistory = new(
        "history-after-baseline",
        Topic.Envelope,
        "Check the campaign's 'kind'. One that ran with the catalyst is a project campaign, however badly it went."
    );

    private static readonly CrossCheck RejectedFreely = new(
        "baseline-rejected-without-cause",
        Topic.Representativeness,
        "Remove 'rejected', or show the verifier why the baseline could not stand."
    );

    public static IEnumerable<Finding> Of(Ledger ledger) => [.. AroundReference(ledger), .. Rejections(ledger)];

    private static IEnumerable<Finding> AroundReference(Ledger ledger)
    {
        if (ledger.Terms.ReferenceRun is not { } reference)
        {
            yield break;
        }

        var runs = ledger.Operation.Campaigns;
        if (runs.FirstOrDefault(run => run.Kind == CampaignKind.Project) is { } first && first.Start < reference.Start)
        {
            var message =
                $"The reference baseline starts on {reference.Start:yyyy-MM-dd}, after project campaign {first.Id} "
                + $"did on {first.Start:yyyy-MM-dd}. A baseline measured later can be chosen to suit.";
            yield return LateBaseline.Raise(ledger.Methodology, reference.Id, message);
        }

        foreach (var run in runs.Where(run => run.Kind == CampaignKind.Historic && run.Start > reference.Start))
        {
            var message =
                $"This campaign is listed as historic, yet starts after baseline {reference.Id}, which began on "
                + $"{reference.Start:yyyy-MM-dd}. So its N2O counts for nothing, and it sets the envelope.";
            yield return LateHistory.Raise(ledger.Methodology, run.Id, message);
        }
    }

    // No campaign rests on a rejected baseline, so this is the plant's finding: it is the repeat that is in doubt.
    private static IEnumerable<Finding> Rejections(Ledger ledger)
    {
        foreach (var baseline in ledger.Limits.Campaigns)
        {
            var run = ledger.Run(baseline.Id);
            if (run.Campaign.Rejected && !Representativeness.Rejects(baseline, ledger.Envelope))
            {
                var message =
                    $"Baseline {run.Id} is marked rejected, but no test rejects it: it is like history, and only "
                    + $"{baseline.HoursOutsideEnvelope} of its {baseline.OperatingHours} hours are outside the "
                    + "envelope. A higher repeat could be chosen that way.";
                yield return RejectedFreely.Raise(ledger.Methodology, campaign: null, message) with
                {
                    Hours = [new Period(run.Start, run.End)],
                };
            }
        }
    }
}
