using System.ComponentModel;
using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Readings;

namespace Ostwald.Contracts.Plants;

/// <summary>The content of <c>plant.json</c>.</summary>
public sealed record Plant
{
    /// <summary>The <see cref="CreditingStart"/> of a plant that only reports its emissions.</summary>
    public static DateOnly NeverCredited { get; } = new(2150, 12, 31);

    [Description("Up to 64 letters, digits, '.', '_' and '-'. It names the plant in every route.")]
    public required string Id { get; init; }

    public string? Name { get; init; }

    [Description("True for an archived plant. The system sets it, and ignores it in what it is sent.")]
    public bool? Archived { get; init; }

    [Description("What a monitoring report says of the project: its reference, participants, site and estimate.")]
    public ProjectDetails? Project { get; init; }

    [Description("True when the readings are simulated. Results say so.")]
    public bool Synthetic { get; init; }

    [Description("An IANA name such as Europe/Warsaw. Hours, days and vintages follow this clock.")]
    public required string TimeZone { get; init; }

    [Description(
        "am0034-v2, am0034-v3.4, am0034-v5, alberta-2008-draft, alberta-2009 or stated-baseline. "
            + "The default, none, is for a plant that only reports its emissions."
    )]
    public string Methodology { get; init; } = "none";

    [Description("The factors that a contract or programme fixes, for stated-baseline.")]
    public StatedBaseline? StatedBaseline { get; init; }

    [Description("As in cbam.json. Years that it leaves out are kept.")]
    public CbamFile? Cbam { get; init; }

    [Description("t CO2e per t N2O. The default is 310.")]
    public double Gwp { get; init; } = 310;

    [Description(
        "Tonnes of 100% acid in 365 days. Acid past it earns nothing in a crediting year. Crediting needs it."
    )]
    public double DesignCapacityTonnesPerYear { get; init; }

    [Description("The document that gives the design capacity, such as the licence or the builder's guarantee.")]
    public string? DesignCapacitySource { get; init; }

    [Description("The day on which the N2O catalyst was first installed.")]
    public DateOnly? CatalystInstalled { get; init; }

    [Description("The title, revision and date of the plan under which the analysers are tested and maintained.")]
    public string? QualityAssurancePlan { get; init; }

    [Description("What the plant's permit says of its monitoring.")]
    public Permit? Permit { get; init; }

    [Description("Crediting starts at this date's local midnight. A plant that is not credited has 2150-12-31.")]
    public DateOnly CreditingStart { get; init; } = NeverCredited;

    [Description("The first day that is not credited.")]
    public DateOnly? CreditingEnd { get; init; }

    [Description("UNC. Leave it out to take it from the latest uncertainty budget among the QA tests.")]
    public double? UncertaintyPercent { get; init; }

    [Description("Whether UNC is the combined standard uncertainty (the default) or the expanded one.")]
    public UncertaintyKind UncertaintyKind { get; init; }

    [Description(
        "An hour operates when its oxidation temperature reaches this. Needed unless a 'running' channel is mapped."
    )]
    public double? OperatingTemperatureC { get; init; }

    [Description("Needed when flow is measured in m/s.")]
    public double? StackAreaM2 { get; init; }

    [Description(
        "Water in the stack gas, by volume. Used when one of concentration and flow is wet, the other dry, "
            + "and no moisture channel is mapped."
    )]
    public double? MoisturePercent { get; init; }

    [Description("The share of its readings, 0 to 1, that an hour needs. The default is the methodology's.")]
    public double? ValidHourShare { get; init; }

    [Description("Gives acid from ammonia for hours with neither a logged day nor an acid reading.")]
    public AmmoniaBalance? AmmoniaBalance { get; init; }

    [Description(
        "A finding with tonnes at stake blocks above this share of the campaign's reduction. The default is 1."
    )]
    public double MaterialityPercent { get; init; } = 1;

    [Description("Limits for parameters that have no history, each with its source.")]
    public Envelope? DeclaredLimits { get; init; }

    [Description("The plant's design specification. The envelope must lie inside it.")]
    public Envelope? Specification { get; init; }

    [Description("How the files in readings/ are read.")]
    public ReadingsLayout? Readings { get; init; }

    public IReadOnlyList<Campaign> Campaigns { get; init; } = [];

    [Description("Legal limits on N2O. Each caps the baseline from its date.")]
    public IReadOnlyList<Regulation> Regulations { get; init; } = [];

    [Description("Applicability evidence, assessments, the operations log and deviations.")]
    public IReadOnlyList<PlantRecord> Records { get; init; } = [];
}

public sealed record Permit
{
    [Description("The permit's number, and who issued it.")]
    public string? Reference { get; init; }

    [Description("Years between QAL2s, at most 5. The default is 3.")]
    public int? Qal2IntervalYears { get; init; }

    [Description("Months between ASTs, at most 12, which is the default.")]
    public int? AstIntervalMonths { get; init; }

    [Description("The authority's approval of a measured flow in place of the air balance, for annual emissions.")]
    public string? MeasuredFlowApproval { get; init; }
}

public sealed record PlantSummary(string Id, string? Name, string Methodology, string TimeZone, bool Synthetic)
{
    public bool? Archived { get; init; }
}

public enum UncertaintyKind
{
    Combined,
    Expanded,
}

public sealed record AmmoniaBalance(double EfficiencyPercent, string? Justification = null);
