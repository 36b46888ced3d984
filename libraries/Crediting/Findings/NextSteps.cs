using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Findings;

/// <summary>A plant that has no readings or no campaigns yet has nothing wrong with it. It has things to do.</summary>
internal static class NextSteps
{
    private static readonly FindingKind Step = new("next-step", Severity.Note, Topic.Monitoring);

    public static bool Apply(PlantOperation operation) => operation.Hours.End is null || operation.Campaigns.Count == 0;

    public static IEnumerable<Finding> Of(Ledger ledger)
    {
        var operation = ledger.Operation;
        NextStep[] steps =
        [
            new(
                operation.Hours.End is null,
                "There are no readings yet.",
                "Upload the historian's exports. 'ostwald inspect' proposes the mapping for one."
            ),
            .. ledger.Terms.Rules.Baseline.NextSteps(ledger),
            new(
                ledger.Methodology.EarnsCredits && !operation.Campaigns.Any(run => run.Kind == CampaignKind.Project),
                "There is no project campaign yet.",
                "Start one when the catalyst is in, and state that date in 'catalystInstalled'."
            ),
            new(
                !ledger.Quality.Functions.Any(function => function.Channel == Channel.N2o),
                "The N2O analyser has no calibration yet.",
                $"Register it in qa.json, and record its {(ledger.Methodology.IsAlberta ? "RATA" : "QAL2")}."
            ),
        ];
        foreach (var (index, step) in steps.Where(step => step.IsDue).Index())
        {
            var finding = Step.Raise(ledger.Methodology, campaign: null, $"Step {index + 1}. {step.Lack}");
            yield return finding with
            {
                Remedy = step.Remedy,
            };
        }
    }
}

internal sealed record NextStep(bool IsDue, string Lack, string Remedy);
