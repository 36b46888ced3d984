using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Findings;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Baseline;

/// <summary>
/// A baseline that a contract or programme fixes. It needs no history, baseline campaign, envelope or UNC.
/// </summary>
internal sealed class StatedBaselineRule : IBaselineRule
{
    // The IPCC's highest factor, for old plants without abatement, is 19 kg/t.
    private const double MostKgPerTonne = 20;

    private static readonly FindingKind BeforeFirst = new(
        "before-first-stated-factor",
        Severity.Blocking,
        Topic.BaselineFactor
    );

    private static readonly CrossCheck TooHigh = new(
        "stated-factor-too-high",
        Topic.BaselineFactor,
        "Check 'statedBaseline' against its source. Its factors are kg of N2O a tonne of 100% acid."
    );

    public ProjectBaseline For(CampaignMonitoring project, CreditingTerms terms) => new StatedFactors(project, terms);

    public IEnumerable<Finding> FindingsOfPlant(Ledger ledger) =>
        [
            .. ledger
                .Plant.StatedBaseline!.Factors.Where(factor => factor.KgPerTonne > MostKgPerTonne)
                .Select(factor =>
                    TooHigh.Raise(
                        ledger.Methodology,
                        campaign: null,
                        $"The factor from {factor.From:O} is {factor.KgPerTonne} kg/t, and no plant emits over "
                            + $"{MostKgPerTonne}."
                    )
                ),
            .. ledger.Creditings.SelectMany(crediting => crediting.Once("findings of its baseline", OfProject)),
        ];

    private static List<Finding> OfProject(CampaignCrediting crediting)
    {
        var early = crediting.Project.Hours.Where(hour => hour.LacksBaseline).Select(hour => hour.Hour).ToList();
        var message = $"{early.Count} operating hours lie before the first stated factor, and earn nothing.";
        return early.Count == 0
            ? []
            : [BeforeFirst.Raise(crediting.Methodology, crediting.Project.Id, message).During(early)];
    }
}
