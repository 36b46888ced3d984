using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Numbers;

namespace Ostwald.Plants.Hours;

/// <summary>One of the four process values that the envelope limits.</summary>
public sealed record EnvelopeParameter(
    string Field,
    string Title,
    string Unit,
    Channel Channel,
    Func<Envelope, PermittedRange?> In
)
{
    public static EnvelopeParameter Temperature { get; } =
        new("oxidationTemperatureC", "oxidation temperature", "°C", Channel.OxidationTemperature, envelope =>
            envelope.OxidationTemperatureC
        );

    public static EnvelopeParameter Pressure { get; } =
        new("oxidationPressureKPa", "oxidation pressure", "kPa", Channel.OxidationPressure, envelope =>
            envelope.OxidationPressureKPa
        );

    public static EnvelopeParameter AmmoniaFlow { get; } =
        new("ammoniaFlowTonnesPerHour", "ammonia flow", "t/h", Channel.AmmoniaFlow, envelope =>
            envelope.AmmoniaFlowTonnesPerHour
        );

    public static EnvelopeParameter AmmoniaAirRatio { get; } =
        new("ammoniaAirRatioPercent", "ammonia-to-air ratio", "%", Channel.AmmoniaAirRatio, envelope =>
            envelope.AmmoniaAirRatioPercent
        );

    public static IReadOnlyList<EnvelopeParameter> All { get; } = [Temperature, Pressure, AmmoniaFlow, AmmoniaAirRatio];

    public LimitStatus StatusOf(Hour hour, Envelope envelope)
    {
        if (In(envelope) is not { } range)
        {
            return LimitStatus.Within;
        }

        if (hour[Channel] is not { } value)
        {
            return LimitStatus.Missing;
        }

        if (range.Min is { } min && !Limit.AtLeast(value, min))
        {
            return LimitStatus.Low;
        }

        if (range.Max is { } max && !Limit.AtMost(value, max))
        {
            return LimitStatus.High;
        }

        return LimitStatus.Within;
    }
}

public enum LimitStatus
{
    Within,
    Missing,
    Low,
    High,
}
