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

    public LimitStatus StatusOf(Hour hour, Envelope envelope) =>
        (In(envelope), hour[Channel]) switch
        {
            (null, _) => LimitStatus.Within,
            (_, null) => LimitStatus.Missing,
            ({ Min: { } min }, { } value) when !Limit.AtLeast(value, min) => LimitStatus.Low,
            ({ Max: { } max }, { } value) when !Limit.AtMost(value, max) => LimitStatus.High,
            _ => LimitStatus.Within,
        };
}

public enum LimitStatus
{
    Within,
    Missing,
    Low,
    High,
}

public static class InsideEnvelope
{
    /// <summary>An hour is inside if every limited parameter is present and within its limit.</summary>
    public static bool Contains(this Envelope envelope, Hour hour)
    {
        for (var index = 0; index < EnvelopeParameter.All.Count; index++)
        {
            if (EnvelopeParameter.All[index].StatusOf(hour, envelope) != LimitStatus.Within)
            {
                return false;
            }
        }

        return true;
    }

    public static IEnumerable<string> Breaches(this Envelope envelope, Hour hour) =>
        from parameter in EnvelopeParameter.All
        let standing = parameter.StatusOf(hour, envelope)
        where standing != LimitStatus.Within
        select $"{parameter.Title} {standing.ToString().ToLowerInvariant()}";
}
