using System.Text.Json.Serialization;
using Ostwald.Contracts.Findings;

namespace Ostwald.Contracts.Emissions;

/// <summary>
/// A year's emissions embedded in nitric acid, CN 2808 00 00. "Per tonne" is t CO2e a tonne of 100% acid. Nothing is
/// rounded but the N2O, and a figure that the inputs leave undefined is null.
/// </summary>
public sealed record CbamResult(string Plant, int Year, double AcidTonnes)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public long? N2oTonnesCo2e { get; init; }

    /// <summary>The installation's own: its N2O, and its other direct emissions.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? OwnDirectTonnesCo2e { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? DirectPerTonne { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? IndirectPerTonne { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? EmbeddedPerTonne { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? EmbeddedPerKgNitrogen { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? FreeAllocationPerTonne { get; init; }

    /// <summary>The part of the embedded emissions that rests on default values.</summary>
    public double? DefaultSharePercent { get; init; }

    /// <summary>Absent unless the acid's default value is entered.</summary>
    public DefaultComparison? AgainstDefault { get; init; }

    public IReadOnlyList<Finding> Findings { get; init; } = [];
}

/// <summary>
/// What an importer pays for: the embedded emissions less the free allocation, and never less than 0.
/// </summary>
public sealed record DefaultComparison(double ChargedByDefaultPerTonne, double ChargedPerTonne, double SavingPerTonne);
