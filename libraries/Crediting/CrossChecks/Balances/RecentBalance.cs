using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.CrossChecks.Balances;

/// <summary>
/// The balances of an open campaign's last two days. A meter that starts to drift takes months to move the whole
/// campaign's sums, and shows here at once.
/// </summary>
internal static class RecentBalance
{
    private const int RecentHours = 48;

    private static readonly CrossCheck FlowDrifts = new(
        "flow-drifting",
        Topic.Monitoring,
        "Check the flow meter now, before the campaign's own balance is out.",
        Severity.Warning
    );

    private static readonly CrossCheck YieldDrifts = new(
        "yield-drifting",
        Topic.Production,
        "Check the acid and ammonia meters now, before the campaign's own balance is out.",
        Severity.Warning
    );

    public static IEnumerable<Finding> Of(Ledger ledger, CampaignMonitoring open)
    {
        var hours = open.Campaign.Hours;
        if (hours.Count < RecentHours)
        {
            return [];
        }

        var recent = Reconciling.Of([.. hours.TakeLast(RecentHours)], RecentHours);
        var yield = recent.BalancedHours >= RecentHours / 2 ? OfYield(open, recent) : null;

        // A baseline has only its own earlier days to go by.
        var reference = ledger.Terms.ReferenceRun ?? open.Run;
        var flow = OfFlow(open, recent, reference, Reconciling.Of(ledger, reference));
        return new[] { yield ?? flow }.OfType<Finding>();
    }

    private static Finding? OfYield(CampaignMonitoring open, Reconciliation recent)
    {
        if (NitrogenBalance.Holds(recent))
        {
            return null;
        }

        var message =
            $"In the last {RecentHours} operating hours the yield of acid from ammonia is {recent.YieldPercent:N1}%, "
            + $"and only {NitrogenBalance.LowestYieldPercent} to {NitrogenBalance.HighestYieldPercent}% is possible.";
        return YieldDrifts.Raise(open.Terms.Methodology, open.Run.Id, message);
    }

    private static Finding? OfFlow(
        CampaignMonitoring open,
        Reconciliation recent,
        CampaignRun run,
        Reconciliation usual
    )
    {
        // Ammonia is metered every hour, while a production log may be weeks behind.
        var hasAmmonia = recent.TailGasNm3PerTonneAmmonia is not null && usual.TailGasNm3PerTonneAmmonia is not null;
        var (own, reference) = hasAmmonia
            ? (recent.TailGasNm3PerTonneAmmonia, usual.TailGasNm3PerTonneAmmonia)
            : (recent.TailGasNm3PerTonne, usual.TailGasNm3PerTonne);
        if (own is null || reference is not > 0 || GasAgainstBaseline.AreClose(own.Value, reference.Value))
        {
            return null;
        }

        var message =
            $"In the last {RecentHours} operating hours the tail gas is {own:N0} Nm3 per tonne of "
            + $"{(hasAmmonia ? "ammonia" : "acid")}, against {reference:N0} in campaign {run.Id}: "
            + $"{100 * ((own / reference) - 1):+0.0;-0.0}%.";
        return FlowDrifts.Raise(open.Terms.Methodology, open.Run.Id, message);
    }
}
