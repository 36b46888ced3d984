using System.Text.Json.Serialization;
using Ostwald.Contracts.Readings;

namespace Ostwald.Contracts.Results;

[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(HistoricResult), "historic")]
[JsonDerivedType(typeof(BaselineResult), "baseline")]
[JsonDerivedType(typeof(ProjectResult), "project")]
public abstract record CampaignResult
{
    [JsonPropertyOrder(-2)]
    public string Id { get; init; } = "";

    [JsonPropertyOrder(-2)]
    public DateTimeOffset Start { get; init; }

    [JsonPropertyOrder(-2)]
    public DateTimeOffset? End { get; init; }

    /// <summary>True while this campaign, or one that its figures rest on, is open.</summary>
    [JsonPropertyOrder(-2)]
    public bool Provisional { get; init; }

    [JsonPropertyOrder(-2)]
    public int OperatingHours { get; init; }

    [JsonPropertyOrder(-2)]
    public double AcidTonnes { get; init; }

    /// <summary>Absent under version 1 of the rules.</summary>
    [JsonPropertyOrder(1)]
    public Reconciliation? Reconciliation { get; init; }
}

public sealed record HistoricResult : CampaignResult;

/// <summary>A campaign in which N2O was measured. A figure that the input leaves undefined is null.</summary>
public abstract record MeasuredResult : CampaignResult
{
    [JsonPropertyOrder(-1)]
    public int DowntimeHours { get; init; }

    [JsonPropertyOrder(-1)]
    public int UnsubstitutedHours { get; init; }

    [JsonPropertyOrder(-1)]
    public int HoursOutsideEnvelope { get; init; }

    [JsonPropertyOrder(-1), JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? MeanFlowNm3PerHour { get; init; }

    [JsonPropertyOrder(-1), JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? MeanConcentrationMgPerNm3 { get; init; }

    [JsonPropertyOrder(-1), JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? N2oTonnes { get; init; }

    [JsonPropertyOrder(-1), JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? EmissionFactor { get; init; }

    /// <summary>The two means again, where the methodology shows them at another pressure.</summary>
    public ReferenceMeans? AtReferenceConditions { get; init; }

    /// <summary>Which QA tests changed this campaign's hours.</summary>
    public IReadOnlyList<QualityEffect> QualityEffects { get; init; } = [];
}

public sealed record BaselineResult : MeasuredResult
{
    public bool Valid { get; init; }

    /// <summary>True for the first valid baseline, against which projects are credited.</summary>
    public bool Reference { get; init; }
}

public sealed record ProjectResult : MeasuredResult
{
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? MovingAverageFactor { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? AppliedFactor { get; init; }

    /// <summary>After any ceiling for a change of gauze, and before the legal limit of each hour.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? BaselineFactor { get; init; }

    public double CreditedAcidTonnes { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? ReductionTonnesCo2e { get; init; }

    public SortedDictionary<int, double> Vintages { get; init; } = [];
}

public sealed record ReferenceMeans(double PressureKPa, double MeanFlowM3PerHour, double MeanConcentrationMgPerM3);

public sealed record QualityEffect(string Test, Channel Channel, QualityEffectKind Effect, int Hours);

public enum QualityEffectKind
{
    Calibrated,
    Voided,
    CorrectedForLateTest,
}
