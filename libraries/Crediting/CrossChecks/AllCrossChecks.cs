using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Crediting.CrossChecks.Balances;
using Ostwald.Crediting.CrossChecks.Claims;
using Ostwald.Crediting.CrossChecks.Coverage;
using Ostwald.Crediting.CrossChecks.Settings;
using Ostwald.Crediting.CrossChecks.Signals;
using Ostwald.Crediting.CrossChecks.Values;

namespace Ostwald.Crediting.CrossChecks;

/// <summary>
/// The methodologies trust each meter and each setting. These checks do not: ammonia, acid and gas must balance, every
/// running hour must be somewhere, and every number must be possible.
/// </summary>
/// <remarks>They run for every new hour, so each reads a closed campaign's hours only through the memo.</remarks>
internal static class AllCrossChecks
{
    /// <summary>Those that hold under any kind of baseline.</summary>
    public static List<Finding> Of(Ledger ledger)
    {
        var operation = ledger.Operation;
        var gaps = Gap.BetweenCampaigns(operation);
        var history = operation.Campaigns.Where(run => run.Kind == CampaignKind.Historic);
        return
        [
            .. OfSettings(ledger),
            .. StatedCapacity.Of(operation),
            .. MissingEvidence.OfPlant(ledger.Plant, ledger.Methodology),
            .. CampaignBalances.Of(ledger),
            .. history.SelectMany(run => run.Once("checks of history", ledger.Methodology, HourChecks.OfHistory)),
            .. ledger.Monitorings.SelectMany(monitoring => monitoring.Once("checks of hours", HourChecks.OfMonitoring)),
            .. PossibleFactors.OfProjects(ledger),
            .. RepeatedValues.Of(operation),
            .. UncountedHours.Of(ledger, gaps),
            .. UnexplainedGaps.Of(operation, gaps),
            .. PartYear.Of(ledger),
        ];
    }

    /// <summary>Those that need no readings.</summary>
    public static List<Finding> OfSettings(Ledger ledger) =>
        [.. StatedSettings.Of(ledger), .. StackConditions.OfSettings(ledger.Plant, ledger.Methodology)];

    /// <summary>Those that need a history and a baseline campaign.</summary>
    public static List<Finding> OfMeasuredBaseline(Ledger ledger) =>
        [
            .. StatedUncertainty.Of(ledger),
            .. MissingEvidence.OfBaseline(ledger.Plant, ledger.Methodology),
            .. CampaignOrder.Of(ledger),
            .. GasAgainstBaseline.Of(ledger),
            .. PossibleFactors.OfBaselines(ledger),
            .. BaselineAboveMeasured.Of(ledger),
        ];
}
