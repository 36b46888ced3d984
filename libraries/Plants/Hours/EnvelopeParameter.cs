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

    public Standing StandingOf(Hour hour, Envelope envelope) =>
        (In(envelope), hour[Channel]) switch
        {
            (null, _) => Standing.Within,
            (_, null) => Standing.Missing,
            ({ Min: { } min }, { } value) when !Limit.AtLeast(value, min) => Standing.Low,
            ({ Max: { } max }, { } value) when !Limit.AtMost(value, max) => Standing.High,
            _ => Standing.Within,
        };
}

public enum Standing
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
            if (EnvelopeParameter.All[index].StandingOf(hour, envelope) != Standing.Within)
            {
                return false;
            }
        }

        return true;
    }

    public static IEnumerable<string> Breaches(this Envelope envelope, Hour hour) =>
        from parameter in EnvelopeParameter.All
        let standing = parameter.StandingOf(hour, envelope)
        where standing != Standing.Within
        select $"{parameter.Title} {standing.ToString().ToLowerInvariant()}";
}
