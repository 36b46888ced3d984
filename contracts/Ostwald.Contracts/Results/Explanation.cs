namespace Ostwald.Contracts.Results;

/// <summary>How one campaign's figures came about.</summary>
public sealed record Explanation(
    string Plant,
    string Campaign,
    string Methodology,
    IReadOnlyList<ExplainedFigure> Figures
)
{
    /// <summary>From the plain sum of hourly mass to the campaign's N2O, in t N2O.</summary>
    public IReadOnlyList<BridgeStep> MassBridge { get; init; } = [];

    /// <summary>From the plain sum of hourly mass to the credited tonnes, in t CO2e.</summary>
    public IReadOnlyList<BridgeStep> Bridge { get; init; } = [];

    /// <summary>This campaign, beside the history and the reference baseline, in time order.</summary>
    public IReadOnlyList<ReconciledCampaign> Reconciliation { get; init; } = [];
}

/// <summary><see cref="Name"/> is the figure's field in the result, where it has one.</summary>
public sealed record ExplainedFigure(
    string Name,
    string Equation,
    string Numbers,
    double? Value,
    string Unit,
    string Clause
);

public sealed record BridgeStep(string Rule, string Description, double Change, double Total, string Clause);

/// <summary>Why one hour was used, dropped or substituted. Values are after calibration and correction.</summary>
public sealed record HourAccount(DateTimeOffset Start, HourUse Use, IReadOnlyList<string> Reasons)
{
    public string? Campaign { get; init; }

    public double? ConcentrationMgPerNm3 { get; init; }

    public double? FlowNm3PerHour { get; init; }

    public double? AcidTonnes { get; init; }

    /// <summary>What the hour adds to its campaign's N2O.</summary>
    public double? N2oTonnes { get; init; }

    public double? CreditedAcidTonnes { get; init; }

    public double? ReductionTonnesCo2e { get; init; }
}

public enum HourUse
{
    Used,
    PartlyUsed,
    Dropped,
    Substituted,
    Unsubstituted,
    NotOperating,
    LeftOut,
    History,
    OutsideCampaigns,
}

/// <summary>One plant under every methodology.</summary>
public sealed record Comparison(string Plant, string Methodology, IReadOnlyList<ComparedMethodology> Methodologies);

/// <summary><see cref="Differences"/> lead from the plant's own methodology to this one, a rule at a time.</summary>
public sealed record ComparedMethodology(
    string Methodology,
    double? ReductionTonnesCo2e,
    IReadOnlyList<CampaignResult> Campaigns,
    IReadOnlyList<RuleDifference> Differences
);

public sealed record RuleDifference(string Rule, string From, string To, double? ChangeTonnesCo2e);
