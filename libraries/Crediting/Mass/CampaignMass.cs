using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Explaining;
using Ostwald.Crediting.Findings;
using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;

namespace Ostwald.Crediting.Mass;

/// <summary>
/// A campaign's N2O under one way of working it out, with that way's own account of itself. All that follows, from the
/// factor to the reduction, is the same for every way.
/// </summary>
public abstract class CampaignMass
{
    /// <summary>Null when the campaign has no hour that this way can use.</summary>
    public abstract double? N2oTonnes { get; }

    /// <summary>The mean flow and concentration. Null without a mass, or if this way takes no means.</summary>
    public virtual CampaignMeans? Means => null;

    /// <summary>What one hour adds to <see cref="N2oTonnes"/>.</summary>
    public abstract double? N2oTonnesOf(MonitoredHour hour);

    /// <summary>From the plain sum of hourly mass, which is the first step, to <see cref="N2oTonnes"/>.</summary>
    internal abstract IReadOnlyList<BridgeStep> Bridge();

    /// <summary>Adds the equations that lead to <c>n2oTonnes</c>.</summary>
    internal abstract void Explain(FigureList figures);

    /// <summary>What became of a measured hour. Each reason is a sentence.</summary>
    internal abstract HourUse ExplainHour(MonitoredHour hour, Envelope envelope, List<string> reasons);

    /// <summary>What this way may have left out of a project campaign that has a reduction.</summary>
    internal virtual IEnumerable<Finding> FindHidden(HiddenEmissions check) => [];
}
