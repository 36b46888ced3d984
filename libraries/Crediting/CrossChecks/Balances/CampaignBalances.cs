using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Results;
using Ostwald.Plants.Hours;

namespace Ostwald.Crediting.CrossChecks.Balances;

/// <summary>The nitrogen and gas balances of every campaign, with the tonnes that each fault would earn.</summary>
internal static class CampaignBalances
{
    // Two yields that differ by less than this share are taken to have one cause.
    private const double AlikeShare = 0.1;

    public static IEnumerable<Finding> Of(Ledger ledger)
    {
        var runs = ledger.Operation.Campaigns;
        foreach (var run in runs.Where(HourChecks.HasEnoughHours))
        {
            var sums = Reconciling.Of(ledger, run);
            if (!NitrogenBalance.Holds(sums))
            {
                var nitrogen = NitrogenBalance.Of(ledger.Methodology, run.Id, sums, SoundMeterOf(ledger, sums))!;
                yield return nitrogen with
                {
                    TonnesCo2eAtStake = StakeOfAcid(ledger, run, NitrogenBalance.AcidError(nitrogen)),
                };
            }

            // History's flow enters no figure.
            if (run.Kind != CampaignKind.Historic && GasBalance.Of(ledger.Methodology, run.Id, sums) is { } gas)
            {
                yield return gas with
                {
                    TonnesCo2eAtStake = StakeOfFlow(ledger, run, GasBalance.FlowError(gas)),
                };
            }
        }
    }

    // History often has no stack flow. Another campaign that is as far out of balance then speaks for it.
    private static Channel? SoundMeterOf(Ledger ledger, Reconciliation own)
    {
        var runs = ledger.Operation.Campaigns;
        var usualGasNm3PerTonne = GasBalance.UsualIn(ledger, runs) ?? GasBalance.TypicalNm3PerTonne;
        var alike = runs.Where(run => !run.Campaign.Open)
            .Select(run => Reconciling.Of(ledger, run))
            .Where(other => !NitrogenBalance.Holds(other))
            .Where(other =>
                Math.Abs(other.YieldPercent!.Value - own.YieldPercent!.Value) <= AlikeShare * own.YieldPercent
            );
        var witness = alike.Prepend(own).FirstOrDefault(sums => sums.TailGasNm3PerTonne is not null);
        return witness is null ? null : NitrogenBalance.AgreesWithGas(witness, usualGasNm3PerTonne);
    }

    // Too little acid raises a baseline's factor. In a project, each tonne too many earns the whole baseline factor.
    private static double? StakeOfAcid(Ledger ledger, CampaignRun run, double? error)
    {
        if (error is not (> 0 and var multiple))
        {
            return null;
        }

        return ledger.FindCrediting(run.Id) is { } crediting
            ? Stakes.OfBaselineTimes([crediting], multiple)
            : Stakes.OfReferenceTimes(ledger, run, 1 / multiple);
    }

    private static double? StakeOfFlow(Ledger ledger, CampaignRun run, double error) =>
        ledger.FindCrediting(run.Id) is { } crediting
            ? Stakes.OfProjectTimes(crediting, error)
            : Stakes.OfReferenceTimes(ledger, run, error);
}
