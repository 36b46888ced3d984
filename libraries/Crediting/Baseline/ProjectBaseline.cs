using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Explaining;
using Ostwald.Crediting.Findings;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Reductions;

namespace Ostwald.Crediting.Baseline;

/// <summary>
/// What a project campaign is credited against, with its own account of itself. The applied factor, capacity, legal
/// limits and vintages are the same for every kind of baseline.
/// </summary>
public abstract class ProjectBaseline
{
    /// <summary>
    /// The campaign's <c>baselineFactor</c>, in t N2O per t acid. Null if it has none, and so no reduction.
    /// </summary>
    public abstract double? Factor { get; }

    /// <summary>The factor of one hour, before any legal limit.</summary>
    public virtual double? FactorAt(DateTimeOffset hourStart) => Factor;

    /// <summary>Whether an hour lies outside the time that this baseline is for, and so earns nothing.</summary>
    internal virtual bool Excludes(DateTimeOffset hourStart) => false;

    /// <summary>Adds the equations that lead to <c>baselineFactor</c>.</summary>
    internal abstract void Explain(FigureList figures);

    /// <summary>
    /// Adds the baseline's part of the bridge to the reduction, for a campaign that has one. The steps add up to
    /// <see cref="Factor"/> × NAP × GWP, and to whatever <see cref="FactorAt"/> changes for the credited acid.
    /// </summary>
    /// <param name="addProjectPlainSum">
    /// To be called after the first step, so the bridge starts from plain figures.
    /// </param>
    internal abstract void AddSteps(Bridge bridge, ProjectCampaign project, Action addProjectPlainSum);
}

/// <summary>A kind of baseline.</summary>
internal interface IBaselineRule
{
    ProjectBaseline For(CampaignMonitoring project, CreditingTerms terms);

    /// <summary>This runs for every new hour, so it may not read the hours of every campaign.</summary>
    IEnumerable<Finding> FindingsOfPlant(Ledger ledger);

    /// <summary>What a new plant must enter for this kind of baseline.</summary>
    IEnumerable<NextStep> NextSteps(Ledger ledger) => [];
}
