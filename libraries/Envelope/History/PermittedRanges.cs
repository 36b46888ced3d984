using Ostwald.Contracts.Envelopes;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;

namespace Ostwald.Envelopes.History;

/// <summary>AM0034, Baseline emissions, step 1, and Campaign length: the limits that history gives.</summary>
public static class PermittedRanges
{
    private const double TailShare = 0.025;

    public static Envelope FromHistory(IReadOnlyList<CampaignRun> history)
    {
        List<double> Values(EnvelopeParameter parameter) =>
            [.. history.SelectMany(run => run.Hours).Select(hour => hour.Hour[parameter.Channel]).OfType<double>()];
        return new Envelope
        {
            OxidationTemperatureC = Central(Values(EnvelopeParameter.Temperature)),
            OxidationPressureKPa = Central(Values(EnvelopeParameter.Pressure)),
            AmmoniaFlowTonnesPerHour = Highest(Values(EnvelopeParameter.AmmoniaFlow)),
            AmmoniaAirRatioPercent = Highest(Values(EnvelopeParameter.AmmoniaAirRatio)),
            NormalCampaignLengthTonnes = history.Any(run => run.Hours.Count > run.WithoutProduction.Count)
                ? history.Average(run => run.AcidTonnes)
                : null,
        };
    }

    /// <summary>A declared limit stands in only where history gives none.</summary>
    public static Envelope OrDeclared(this Envelope historic, Envelope? declared) =>
        new()
        {
            OxidationTemperatureC = historic.OxidationTemperatureC ?? declared?.OxidationTemperatureC,
            OxidationPressureKPa = historic.OxidationPressureKPa ?? declared?.OxidationPressureKPa,
            AmmoniaFlowTonnesPerHour = historic.AmmoniaFlowTonnesPerHour ?? declared?.AmmoniaFlowTonnesPerHour,
            AmmoniaAirRatioPercent = historic.AmmoniaAirRatioPercent ?? declared?.AmmoniaAirRatioPercent,
            NormalCampaignLengthTonnes = historic.NormalCampaignLengthTonnes ?? declared?.NormalCampaignLengthTonnes,
        };

    private static PermittedRange? Central(List<double> values) =>
        values.Count == 0 ? null : new(Sample.Percentile(values, TailShare), Sample.Percentile(values, 1 - TailShare));

    private static PermittedRange? Highest(List<double> values) => values.Count == 0 ? null : new(Max: values.Max());
}
