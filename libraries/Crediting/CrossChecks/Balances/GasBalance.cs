using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.CrossChecks.Balances;

/// <summary>
/// Tail gas is the nitrogen of the air that made the acid, so a tonne always comes with about as much.
/// </summary>
internal static class GasBalance
{
    public const string Code = "gas-balance";
    public const string Unit = "Nm3/t";

    /// <summary>For a plant that has no campaign to go by. It lies midway between the limits.</summary>
    public const double TypicalNm3PerTonne = 3500;

    public const string Remedy =
        "Check the flow's unit, the stack's area, temperature and pressure, and the flow meter and its calibration.";

    private const double LowestNm3PerTonne = 2500;
    private const double HighestNm3PerTonne = 5000;

    private static readonly CrossCheck Impossible = new(Code, Topic.Monitoring, Remedy);

    public static bool IsPossible(double nm3PerTonne) =>
        Limit.Within(nm3PerTonne, LowestNm3PerTonne, HighestNm3PerTonne);

    public static Finding? Of(Methodology methodology, string? campaign, Reconciliation sums)
    {
        if (sums.TailGasNm3PerTonne is not { } nm3PerTonne || IsPossible(nm3PerTonne))
        {
            return null;
        }

        var direction = nm3PerTonne > HighestNm3PerTonne ? "high" : "low";
        var otherCause = sums.YieldPercent is null ? ", or the acid is wrong" : "";
        var message =
            $"The tail gas is {nm3PerTonne:N0} Nm3 per tonne of acid, and only {LowestNm3PerTonne:N0} "
            + $"to {HighestNm3PerTonne:N0} is possible. "
            + $"Most likely the stack flow is in another unit, or reads {direction}{otherCause}.";
        return Impossible.Raise(methodology, campaign, message) with { Found = new Quantity(nm3PerTonne, Unit) };
    }

    /// <summary>The flow as recorded, over the nearest that is possible.</summary>
    public static double FlowError(Finding finding) =>
        finding.Found!.Value / Math.Clamp(finding.Found.Value, LowestNm3PerTonne, HighestNm3PerTonne);

    /// <summary>The median of the closed campaigns whose balances hold. Null if there is none.</summary>
    public static double? UsualIn(Ledger ledger, IEnumerable<CampaignRun> runs)
    {
        var believable = runs.Where(run => !run.Campaign.Open)
            .Select(run => Reconciling.Of(ledger, run))
            .Where(NitrogenBalance.Holds)
            .Select(sums => sums.TailGasNm3PerTonne)
            .OfType<double>()
            .Where(IsPossible)
            .ToList();
        return believable.Count == 0 ? null : Sample.Median(believable);
    }
}
