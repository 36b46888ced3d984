namespace Ostwald.Contracts.Results;

/// <summary>
/// What went into a campaign and what came out, for the cross-checks. It enters no figure. Values are calibrated, and
/// each ratio is of sums over the operating hours that have both of its quantities.
/// </summary>
public sealed record Reconciliation
{
    /// <summary>Every hour of the campaign, operating or not.</summary>
    public int ClockHours { get; init; }

    public int OperatingHours { get; init; }

    /// <summary>Operating hours with both a concentration and a flow.</summary>
    public int MeasuredHours { get; init; }

    /// <summary>Operating hours with both ammonia and acid.</summary>
    public int BalancedHours { get; init; }

    /// <summary>In the balanced hours.</summary>
    public double AmmoniaTonnes { get; init; }

    /// <summary>In the balanced hours.</summary>
    public double AcidTonnes { get; init; }

    /// <summary>The acid, as a percentage of ammonia × 63/17.</summary>
    public double? YieldPercent { get; init; }

    /// <summary>In the hours with both flow and acid.</summary>
    public double TailGasNm3 { get; init; }

    /// <summary>The acid of the hours with both flow and acid.</summary>
    public double TailGasAcidTonnes { get; init; }

    public double? TailGasNm3PerTonne { get; init; }

    public double? TailGasNm3PerTonneAmmonia { get; init; }
}

/// <param name="Role">"history", "reference baseline", "baseline" or "project".</param>
public sealed record ReconciledCampaign(string Id, string Role, Reconciliation Reconciliation);
