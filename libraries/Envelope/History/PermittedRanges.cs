using Ostwald.Contracts.Envelopes;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;

namespace Ostwald.Envelopes.History;

/// <summary>AM0034, Baseline emissions, step 1, and Campaign length: the limits that history gives.</summary>
public static class PermittedRanges
{
    private const double TailShare = 0.025;

    public static Envelope FromHistory(IReadOnlyList<CampaignRun> history) =>
        new()
        {
            OxidationTemperatureC = Central95Percent(Values(history, EnvelopeParameter.Temperature)),
            OxidationPressureKPa = Central95Percent(Values(history, EnvelopeParameter.Pressure)),
            AmmoniaFlowTonnesPerHour = UpToMaximum(Values(history, EnvelopeParameter.AmmoniaFlow)),
            AmmoniaAirRatioPercent = UpToMaximum(Values(history, EnvelopeParameter.AmmoniaAirRatio)),
            NormalCampaignLengthTonnes = NormalLengthTonnes(history),
        };

    private static List<double> Values(IReadOnlyList<CampaignRun> history, EnvelopeParameter parameter) =>
        [.. history.SelectMany(run => run.Hours).Select(hour => hour.Hour[parameter.Channel]).OfType<double>()];

    private static PermittedRange? Central95Percent(List<double> values) =>
        values.Count == 0 ? null : new(Sample.Percentile(values, TailShare), Sample.Percentile(values, 1 - TailShare));

    private static PermittedRange? UpToMaximum(List<double> values) =>
        values.Count == 0 ? null : new(Max: values.Max());

    // CL_normal: the campaigns' mean NAP.
    private static double? NormalLengthTonnes(IReadOnlyList<CampaignRun> history)
    {
        var hasProduction = history.Any(run => run.Hours.Count > run.WithoutProduction.Count);
        return hasProduction ? history.Average(run => run.AcidTonnes) : null;
    }
}
