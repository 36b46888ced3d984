using System.Text.Json.Serialization;

namespace Ostwald.Contracts.Plants;

/// <summary>Something that the methodology asks a plant to keep. None changes a figure; some raise findings.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(ApplicabilityRecord), "applicability")]
[JsonDerivedType(typeof(BaselineScenarioRecord), "baselineScenario")]
[JsonDerivedType(typeof(NoxRuleRecord), "noxRule")]
[JsonDerivedType(typeof(OperationRecord), "operation")]
[JsonDerivedType(typeof(DeviationRecord), "deviation")]
public abstract record PlantRecord(PlantTime Time);

public sealed record ApplicabilityRecord(PlantTime Time, string Condition, bool Met, string Evidence)
    : PlantRecord(Time);

/// <summary>The baseline scenario and the additionality conclusion. A later one is a reassessment.</summary>
public sealed record BaselineScenarioRecord(PlantTime Time, string Scenario, bool Additional, string Evidence)
    : PlantRecord(Time);

/// <summary>A change in the law on NOx, after which the baseline scenario must be assessed again.</summary>
public sealed record NoxRuleRecord(PlantTime Time, string Description) : PlantRecord(Time);

public sealed record OperationRecord(PlantTime Time, OperationKind Kind, string Description, PlantTime? End = null)
    : PlantRecord(Time);

public enum OperationKind
{
    Shutdown,
    StartUp,
    Maintenance,
    Adjustment,
}

/// <summary>
/// A departure from the methodology. A later record with the same id takes its place, as when it is approved.
/// </summary>
public sealed record DeviationRecord(
    PlantTime Time,
    string Id,
    string Description,
    string? Campaign = null,
    string? Approval = null
) : PlantRecord(Time);
