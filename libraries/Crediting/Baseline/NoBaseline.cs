using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Explaining;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Baseline;

/// <summary>For a plant that only reports its emissions. Its campaigns have factors, and no reduction.</summary>
internal sealed class NoBaseline : ProjectBaseline, IBaselineRule
{
    public override double? Factor => null;

    public ProjectBaseline For(CampaignMonitoring project, CreditingTerms terms) => this;

    public IEnumerable<Finding> FindingsOfPlant(Ledger ledger) => [];

    internal override void Explain(FigureList figures) =>
        figures.Add(
            "baselineFactor",
            "The plant only reports its emissions",
            "none",
            null,
            FigureList.FactorUnit,
            Topic.BaselineFactor
        );

    internal override void AddSteps(Bridge bridge, ProjectCampaign project, Action addProjectPlainSum) =>
        throw new InvalidOperationException("A campaign without a baseline has no reduction to lead to.");
}
