using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Envelopes.Conditions;
using Ostwald.Envelopes.History;
using Ostwald.Plants.Hours;

namespace Ostwald.Envelopes;

/// <summary>The envelope, and how each baseline and project campaign stands against it.</summary>
public static class EnvelopeAssessor
{
    public static EnvelopeAssessment Assess(PlantOperation operation) =>
        Assess(operation, run => run.Kind != CampaignKind.Historic);

    /// <summary>
    /// The same envelope and findings, without the project campaigns' excursions, which crediting does not need.
    /// </summary>
    public static EnvelopeAssessment AssessLimits(PlantOperation operation) =>
        Assess(operation, run => run.Kind == CampaignKind.Baseline);

    private static EnvelopeAssessment Assess(PlantOperation operation, Func<CampaignRun, bool> isAssessed)
    {
        var plant = operation.Plant;
        var methodology = operation.Methodology;
        var history = HistoricCampaigns.Of(operation);
        var historic = operation.Memo.Of("permitted ranges", history, PermittedRanges.FromHistory);
        var envelope = historic.OrDeclared(plant.DeclaredLimits);

        List<Finding> findings =
        [
            .. HistoricCampaigns.Findings(operation, history),
            .. DeclaredLimits.Findings(historic, plant.DeclaredLimits, methodology),
            .. PlantSpecification.Findings(envelope, plant.Specification, methodology),
        ];
        var campaigns = new List<CampaignConditions>();
        foreach (var run in operation.Campaigns.Where(isAssessed))
        {
            var conditions = run.Once("conditions", (envelope, history), ConditionsOf);
            campaigns.Add(conditions);
            if (run.Kind == CampaignKind.Baseline && !run.Campaign.Rejected)
            {
                findings.AddRange(Representativeness.Findings(conditions, envelope, methodology));
                findings.AddRange(BaselineValidity.Findings(run.Campaign, conditions, methodology));
            }
        }

        return new EnvelopeAssessment(envelope, [.. history.Select(run => run.Id)], campaigns, findings);
    }

    private static CampaignConditions ConditionsOf(CampaignRun run, (Envelope, IReadOnlyList<CampaignRun>) inputs)
    {
        var (envelope, history) = inputs;
        var outside = run.Hours.Where(hour => !envelope.Contains(hour.Hour)).ToList();
        var isBaseline = run.Kind == CampaignKind.Baseline;
        return new CampaignConditions(run.Id, run.Hours.Count, outside.Count, Excursions.Of(outside, envelope))
        {
            OutsidePercent = run.Hours.Count == 0 ? null : 100.0 * outside.Count / run.Hours.Count,
            HoursLeftOutside = isBaseline ? BaselineValidity.HoursLeftOutside(run.Hours.Count, outside.Count) : null,
            Representativeness = isBaseline ? Representativeness.Of(history, run) : null,
        };
    }
}
