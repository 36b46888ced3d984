namespace Ostwald.Contracts.Readings;

/// <summary>What a column measures. Stored blocks hold these numbers, so new channels go at the end.</summary>
public enum Channel
{
    N2o = 0,
    Flow = 1,
    StackTemperature = 2,
    StackPressure = 3,
    OxidationTemperature = 4,
    OxidationPressure = 5,
    AmmoniaFlow = 6,
    AmmoniaAirRatio = 7,
    Acid = 8,
    Running = 9,
    AirFlow = 10,
    Oxygen = 11,
    Moisture = 12,
    PrimaryAirFlow = 13,
    BackupN2o = 14,
    BackupFlow = 15,
    ReferenceN2o = 16,
    ReferenceFlow = 17,
    AtmosphericPressure = 18,
}

public static class Channels
{
    public const int Count = 19;

    public static bool IsConcentration(this Channel channel) =>
        channel is Channel.N2o or Channel.BackupN2o or Channel.ReferenceN2o;

    public static bool IsStackFlow(this Channel channel) =>
        channel is Channel.Flow or Channel.BackupFlow or Channel.ReferenceFlow;

    /// <summary>A channel that is read only while the main analyser is down.</summary>
    public static bool IsStandIn(this Channel channel) =>
        channel is Channel.BackupN2o or Channel.BackupFlow or Channel.ReferenceN2o or Channel.ReferenceFlow;
}
