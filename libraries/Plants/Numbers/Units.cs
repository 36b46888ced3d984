using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Plants.Numbers;

/// <summary>
/// Value × scale + shift gives the internal unit. A flow that is not at normal conditions needs more.
/// </summary>
public sealed record Unit(string Name, double Scale = 1, double Shift = 0, FlowState State = FlowState.Normal)
{
    /// <summary>Whether it is a pressure above the atmosphere's.</summary>
    public bool IsGauge { get; init; }
}

public enum FlowState
{
    Normal,
    Actual,
    Velocity,
}

/// <summary>The units that each channel may have. The first of each list is the internal one.</summary>
public static class Units
{
    private const double CubicMetresPerCubicFoot = 0.3048 * 0.3048 * 0.3048;
    private const double KPaPerPsi = 6.894757293168361;
    private const double KPaPerMillimetreOfWater = 0.00980665;
    private const double SecondsPerHour = 3600;

    // A standard cubic foot is at 20 °C.
    private const double StandardKelvin = 293.15;

    private static readonly Unit[] Concentration =
    [
        new("mg/Nm3"),
        new("g/Nm3", 1000),
        new("ppm", Gas.N2oKgPerKmol / Gas.MolarVolumeM3PerKmol),
    ];
    private static readonly Unit[] NormalFlow =
    [
        new("Nm3/h"),
        new("kNm3/h", 1000),
        new("scfh", CubicMetresPerCubicFoot * Gas.NormalKelvin / StandardKelvin),
    ];
    private static readonly Unit[] StackFlow =
    [
        .. NormalFlow,
        new("m3/h", State: FlowState.Actual),
        new("m/s", SecondsPerHour, State: FlowState.Velocity),
    ];
    private static readonly Unit[] Temperature =
    [
        new("degC"),
        new("K", Shift: -Gas.NormalKelvin),
        new("degF", 5.0 / 9, -160.0 / 9),
    ];
    private static readonly Unit[] Pressure =
    [
        new("kPa"),
        new("Pa", 1e-3),
        new("hPa", 0.1),
        new("MPa", 1000),
        new("bar", 100),
        new("mbar", 0.1),
        new("psi", KPaPerPsi),
    ];
    private static readonly Unit[] AbsoluteOrGaugePressure =
    [
        .. Pressure,
        .. Pressure.Select(unit => unit with { Name = $"{unit.Name}g", IsGauge = true }),
        new("mmH2O", KPaPerMillimetreOfWater) { IsGauge = true },
        new("inH2O", 25.4 * KPaPerMillimetreOfWater) { IsGauge = true },
    ];

    private static readonly Unit[] MassFlow = [new("t/h"), new("kg/h", 1e-3), new("t/d", 1.0 / 24)];
    private static readonly Unit[] Share = [new("%"), new("1", 100)];
    private static readonly Unit[] Switch = [new("1"), new("%", 0.01)];

    public static IReadOnlyList<Unit> Of(Channel channel) =>
        channel switch
        {
            _ when channel.IsConcentration() => Concentration,
            _ when channel.IsStackFlow() => StackFlow,
            Channel.AirFlow or Channel.PrimaryAirFlow => NormalFlow,
            Channel.StackTemperature or Channel.OxidationTemperature => Temperature,
            Channel.StackPressure or Channel.OxidationPressure => AbsoluteOrGaugePressure,
            Channel.AtmosphericPressure => Pressure,
            Channel.AmmoniaFlow or Channel.Acid => MassFlow,
            Channel.Running => Switch,
            _ => Share,
        };

    public static Unit? Find(Channel channel, string name)
    {
        var spelling = UnitSpelling.FromMapping(name);

        // Case is ignored, except that a millipascal must not be taken for a megapascal.
        if (spelling is "mPa" or "mPag")
        {
            return null;
        }

        return Of(channel).FirstOrDefault(unit => unit.Name.Equals(spelling, StringComparison.OrdinalIgnoreCase));
    }

    public static Unit Get(Channel channel, string name, string setting = "unit") =>
        Find(channel, name)
        ?? throw BadInputException.At(
            setting,
            $"{Quoted.Text(name)} is not a known unit for {OstwaldJson.NameOf(channel)}. "
                + $"Use one of {Quoted.List(Of(channel).Select(unit => unit.Name))}."
        );
}
