using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.CrossChecks.Balances;

/// <summary>
/// A catalyst does not change the tail gas per tonne. If a project campaign's differs from the baseline's, a meter has
/// moved between them, and that error is credited.
/// </summary>
internal static class GasAgainstBaseline
{
    public const string Code = "gas-differs-from-baseline";
    public const double ToleratedPercent = 5;

    private static readonly CrossCheck Differs = new(
        Code,
        Topic.Monitoring,
        "Check what changed between the two campaigns in the flow meter, its calibration, and the acid's measurement."
    );

    private static readonly CrossCheck BaselineDiffers = new(GasBalance.Code, Topic.BaselineFactor, GasBalance.Remedy);

    public static bool AreClose(double value, double reference) =>
        Limit.AtMost(100 * Math.Abs(value - reference), ToleratedPercent * reference);

    public static IEnumerable<Finding> Of(Ledger ledger)
    {
        if (ledger.Terms.ReferenceRun is not { } reference || GasOf(ledger, reference) is not (> 0 and var ofBaseline))
        {
            yield break;
        }

        var ofHistory = GasBalance.UsualIn(ledger, ledger.Limits.HistoricCampaigns.Select(ledger.Run));
        var isBorneOut = ledger.Operation.Campaigns.Any(run =>
            run != reference && !run.Campaign.Open && GasOf(ledger, run) is { } other && AreClose(other, ofBaseline)
        );
        var sidesWithHistory = false;
        foreach (var crediting in ledger.Creditings.Where(one => HourChecks.HasEnoughHours(one.Monitoring.Run)))
        {
            var run = crediting.Monitoring.Run;
            if (GasOf(ledger, run) is { } own && !AreClose(own, ofBaseline))
            {
                sidesWithHistory |= !run.Campaign.Open && ofHistory is not null && AreClose(own, ofHistory.Value);
                yield return OfProject(crediting, own, ofBaseline, isBorneOut);
            }
        }

        // Where history and a project agree with each other, and none with the baseline, the baseline is the cause.
        if (sidesWithHistory && !isBorneOut && GasBalance.IsPossible(ofBaseline))
        {
            yield return OfBaseline(ledger, reference, ofBaseline, ofHistory!.Value);
        }
    }

    private static double? GasOf(Ledger ledger, CampaignRun run) => Reconciling.Of(ledger, run).TailGasNm3PerTonne;

    private static Finding OfProject(CampaignCrediting crediting, double own, double ofBaseline, bool isBorneOut)
    {
        var percent = 100 * ((own / ofBaseline) - 1);
        var (direction, opposite) = percent > 0 ? ("high", "low") : ("low", "high");
        var cause = isBorneOut
            ? $"Other campaigns agree with the baseline, so most likely this one's stack flow reads {direction}, "
                + "or its acid is wrong."
            : $"Most likely the baseline's stack flow reads {opposite}, or this campaign's {direction}. "
                + "Otherwise the acid is wrong in one of them.";
        var message =
            $"The tail gas is {own:N0} Nm3 per tonne of acid, against {ofBaseline:N0} in baseline "
            + $"{crediting.Terms.ReferenceRun!.Id}. That is {percent:+0.0;-0.0}%, "
            + $"and they may differ by {ToleratedPercent}%. {cause}";
        return Differs.Raise(crediting.Methodology, crediting.Monitoring.Run.Id, message) with
        {
            Found = new Quantity(own, GasBalance.Unit),
            TonnesCo2eAtStake = own > 0 ? Stakes.OfBaselineTimes([crediting], ofBaseline / own) : null,
        };
    }

    private static Finding OfBaseline(Ledger ledger, CampaignRun reference, double own, double ofHistory)
    {
        var direction = own > ofHistory ? "high" : "low";
        var message =
            $"The baseline's tail gas is {own:N0} Nm3 per tonne of acid. History has {ofHistory:N0}, and so has the "
            + $"project, within {ToleratedPercent}%. Most likely the baseline's stack flow reads {direction}, "
            + "or its acid is wrong.";
        return BaselineDiffers.Raise(ledger.Methodology, reference.Id, message) with
        {
            Found = new Quantity(own, GasBalance.Unit),
            TonnesCo2eAtStake = Stakes.OfBaselineTimes(ledger.Creditings, own / ofHistory),
        };
    }
}
