namespace Ostwald.Simulator;

/// <summary>One synthetic reading, in internal units. The concentration is null while the analyser is down.</summary>
internal readonly record struct Reading(
    DateTimeOffset Time,
    double? MgPerNm3,
    double Nm3PerHour,
    double TemperatureC,
    double PressureKPa,
    double AmmoniaTonnesPerHour,
    double RatioPercent,
    double AcidTonnesPerHour,
    double StackC
);
