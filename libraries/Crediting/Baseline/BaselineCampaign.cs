using Ostwald.Crediting.Monitoring;

namespace Ostwald.Crediting.Baseline;

/// <summary>
/// A campaign run without abatement, to measure what the plant would otherwise emit. The first valid one is the
/// reference, against which project campaigns are credited.
/// </summary>
/// <param name="FlowWeighted">Whether the mean concentration is weighted by flow, as under AM0034 v5.</param>
/// <param name="UncertaintyPercent">UNC. Null when the plant has neither stated nor budgeted it.</param>
public sealed record BaselineCampaign(MonitoredCampaign Campaign, bool FlowWeighted, double? UncertaintyPercent)
{
    public string Id => Campaign.Id;

    /// <summary>NAP.</summary>
    public double AcidTonnes => Campaign.Hours.Sum(hour => hour.AcidTonnes);

    public int HoursOutside => Campaign.HoursOutsideEnvelope;

    public bool IsMostlyOutside => 2 * HoursOutside > Campaign.Hours.Count;

    /// <summary>AM0034, Baseline emissions, step 2: a baseline mostly outside the envelope must be repeated.</summary>
    public bool IsValid => !IsMostlyOutside && !Campaign.Run.Campaign.Rejected;

    public BaselineFactor FactorAt(double? lengthTonnes) => BaselineFactor.Of(this, lengthTonnes);
}
