using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.CrossChecks.Balances;

/// <summary>
/// Adds up ammonia, acid and tail gas. Each ratio is over the hours that have both of its quantities.
/// </summary>
internal static class Reconciling
{
    public static Reconciliation Of(Ledger ledger, CampaignRun run) =>
        ledger.FindMonitoring(run.Id) is { } monitoring
            ? monitoring.Reconciliation
            : run.Once("reconciliation of history", ledger.Methodology, OfHistory);

    /// <summary>The campaign, after the history and the baseline that it is judged against.</summary>
    public static List<ReconciledCampaign> Beside(Ledger ledger, CampaignRun campaign) =>
        ledger
            .Operation.Campaigns.Where(run => run == campaign || ledger.IsFoundation(run))
            .Select(run => new ReconciledCampaign(run.Id, RoleOf(ledger, run), Of(ledger, run)))
            .ToList();

    public static Reconciliation Of(IReadOnlyList<MonitoredHour> hours, int clockHours)
    {
        var acidOverAmmonia = new Ratio();
        var gasOverAcid = new Ratio();
        var gasOverAmmonia = new Ratio();
        foreach (var hour in hours)
        {
            var ammoniaTonnes = hour.Operating.Hour[Channel.AmmoniaFlow];
            var acidTonnes = hour.Operating.AcidSource == AcidSource.None ? (double?)null : hour.AcidTonnes;
            var gasNm3 = CalibratedFlowOf(hour);
            acidOverAmmonia.Add(acidTonnes, ammoniaTonnes);
            gasOverAcid.Add(gasNm3, acidTonnes);
            gasOverAmmonia.Add(gasNm3, ammoniaTonnes);
        }

        return new Reconciliation
        {
            ClockHours = clockHours,
            OperatingHours = hours.Count,
            MeasuredHours = hours.Count(hour => hour.IsMeasured),
            BalancedHours = acidOverAmmonia.Hours,
            AmmoniaTonnes = acidOverAmmonia.Divisor,
            AcidTonnes = acidOverAmmonia.Dividend,
            YieldPercent = 100 * acidOverAmmonia.Value / AcidProduction.AcidPerAmmonia,
            TailGasNm3 = gasOverAcid.Dividend,
            TailGasAcidTonnes = gasOverAcid.Divisor,
            TailGasNm3PerTonne = gasOverAcid.Value,
            TailGasNm3PerTonneAmmonia = gasOverAmmonia.Value,
        };
    }

    private static Reconciliation OfHistory(CampaignRun run, Methodology methodology) =>
        Of(CheckedHours.OfHistory(run, methodology).Hours, run.ClockHours.Count);

    private static string RoleOf(Ledger ledger, CampaignRun run) =>
        run.Kind switch
        {
            CampaignKind.Historic => "history",
            CampaignKind.Baseline when run == ledger.Terms.ReferenceRun => "reference baseline",
            CampaignKind.Baseline => "baseline",
            _ => "project",
        };

    // The correction for a late test is a penalty, and no measurement.
    private static double? CalibratedFlowOf(MonitoredHour hour) =>
        hour.Flow.CorrectedBy is null ? hour.Flow.Value : hour.Operating.Hour[hour.Flow.Source];

    private sealed class Ratio
    {
        public int Hours { get; private set; }

        public double Dividend { get; private set; }

        public double Divisor { get; private set; }

        public double? Value => Factors.Of(Dividend, Divisor);

        public void Add(double? dividend, double? divisor)
        {
            if (dividend is not null && divisor is not null)
            {
                Hours++;
                Dividend += dividend.Value;
                Divisor += divisor.Value;
            }
        }
    }
}
