using System.ComponentModel;

namespace Ostwald.Contracts.Emissions;

/// <summary>
/// The content of <c>cbam.json</c>: what the stack cannot tell of the emissions embedded in the acid.
/// </summary>
public sealed record CbamFile
{
    public CbamOperator? Operator { get; init; }

    public CbamInstallation? Installation { get; init; }

    [Description("By calendar year, from 2026.")]
    public IReadOnlyDictionary<int, CbamInputs> Years { get; init; } = new Dictionary<int, CbamInputs>();
}

public sealed record CbamOperator
{
    public string? Name { get; init; }

    public string? RegistrationNumber { get; init; }

    public string? Address { get; init; }
}

public sealed record CbamInstallation
{
    public string? Name { get; init; }

    [Description("Its id in the CBAM Registry.")]
    public string? RegistryId { get; init; }

    public string? UnLocode { get; init; }

    public string? Address { get; init; }

    [Description("Degrees north.")]
    public double? Latitude { get; init; }

    [Description("Degrees east.")]
    public double? Longitude { get; init; }
}

public sealed record CbamInputs
{
    [Description("From fuel, imported heat and urea for NOx removal. Give 0 if there is none.")]
    public double? OtherDirectTonnesCo2 { get; init; }

    [Description("Give an empty list if none is used.")]
    public IReadOnlyList<ElectricitySource>? Electricity { get; init; }

    [Description("The ammonia that the year's acid was made from.")]
    public IReadOnlyList<AmmoniaLot> Ammonia { get; init; } = [];

    [Description("The strength at which the acid is sold, for the report. Every figure is for 100% acid.")]
    public double? AcidStrengthPercent { get; init; }

    [Description(
        "The published default value for the acid, in t CO2e a tonne and before its mark-up, to compare with."
    )]
    public double? DefaultPerTonne { get; init; }

    [Description("The share of free allocation that is left, 0 to 1, in place of the year's published one.")]
    public double? CbamFactor { get; init; }

    [Description("The cross-sectoral correction factor, 0 to 1. The default is 1.")]
    public double? CorrectionFactor { get; init; }
}

public sealed record ElectricitySource(double Mwh, double TonnesCo2PerMwh, string? Source = null);

public sealed record AmmoniaLot
{
    public required LotBasis Basis { get; init; }

    public required double Tonnes { get; init; }

    [Description("t CO2e a tonne of ammonia, direct and indirect. A default value is given before its mark-up.")]
    public double? TotalPerTonne { get; init; }

    [Description("The part of that which comes from electricity.")]
    public double? IndirectPerTonne { get; init; }

    [Description("For an actual lot, as its producer states it.")]
    public double? FreeAllocationPerTonne { get; init; }

    [Description("The country and installation that made it.")]
    public string? Origin { get; init; }

    [Description("The reporting period in which it was made.")]
    public string? Period { get; init; }
}

public enum LotBasis
{
    /// <summary>Verified by its producer.</summary>
    Actual,

    /// <summary>The published value for its origin.</summary>
    Default,

    /// <summary>Made in the EU or in an exempt country.</summary>
    Exempt,
}
