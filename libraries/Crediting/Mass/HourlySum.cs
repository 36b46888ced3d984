using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Explaining;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Mass;

/// <summary>
/// Every measured hour counts at its own concentration and flow, and a downtime hour at its substitute.
/// </summary>
internal sealed class HourlySum(MonitoredCampaign campaign, Methodology methodology) : CampaignMass
{
    private readonly int measuredHours = campaign.Measured.Count();
    private readonly double measuredTonnes = campaign.Measured.Sum(hour => hour.MeasuredN2oTonnes);
    private readonly double substitutedTonnes = campaign.Downtime.Sum(hour => hour.Substitute?.N2oTonnes ?? 0);

    public override double? N2oTonnes => measuredHours == 0 ? null : measuredTonnes + substitutedTonnes;

    public override double? N2oTonnesOf(MonitoredHour hour) =>
        hour.IsMeasured ? hour.MeasuredN2oTonnes : hour.Substitute?.N2oTonnes;

    internal override IReadOnlyList<BridgeStep> Bridge()
    {
        if (N2oTonnes is null)
        {
            return [];
        }

        var bridge = new Bridge(methodology);
        bridge.To(
            measuredTonnes,
            "plainSum",
            Topic.Monitoring,
            $"Concentration × flow, added over {measuredHours} measured hours"
        );
        bridge.By(
            substitutedTonnes,
            "downtime",
            Topic.Downtime,
            $"{campaign.Downtime.Count()} hours of downtime are substituted"
        );
        return bridge.Steps;
    }

    internal override void Explain(FigureList figures) =>
        figures.Add(
            "n2oTonnes",
            "N2O = Σ concentration × flow × 1e-9 of the measured hours + substituted mass",
            $"{FigureList.Number(measuredTonnes)} + {FigureList.Number(substitutedTonnes)}",
            N2oTonnes,
            "t",
            Topic.ProjectFactor
        );

    internal override HourUse ExplainHour(MonitoredHour hour, Envelope envelope, List<string> reasons)
    {
        reasons.Add("It counts at its own concentration and flow.");
        return HourUse.Used;
    }
}
