using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.CrossChecks.Claims;

/// <summary>
/// A baseline counts every measured hour at its means. Hours at part load, and low hours that a filter dropped, then
/// count for more than they emitted.
/// </summary>
internal static class BaselineAboveMeasured
{
    public const string Code = "baseline-above-measured";

    private const double ToleratedPercent = 2;

    private static readonly CrossCheck Above = new(
        Code,
        Topic.BaselineFactor,
        "Find the hours in the baseline's bridge, with 'ostwald explain'. "
            + "Repeat the baseline, or agree a deduction with the verifier."
    );

    public static IEnumerable<Finding> Of(Ledger ledger)
    {
        foreach (var monitoring in ledger.Monitorings.Where(one => one.IsValidBaseline))
        {
            var run = monitoring.Run;
            var (counted, plain) = monitoring.Once("plain factor", FactorsOf);
            if (!HourChecks.HasEnoughHours(run) || counted / plain is not { } ratio || !double.IsFinite(ratio))
            {
                continue;
            }

            var percent = 100 * (ratio - 1);
            if (!Limit.AtMost(ratio, 1 + (ToleratedPercent / 100)))
            {
                var message =
                    $"Before UNC, the baseline counts {1000 * counted:N3} kg of N2O per tonne, "
                    + "and the plain sum of its "
                    + $"measured hours is {1000 * plain:N3}. That is {percent:N1}% more, where {ToleratedPercent}% is "
                    + "allowed. Most likely hours at part load, or low hours that were "
                    + "dropped, count at the full mean.";
                yield return Above.Raise(ledger.Methodology, run.Id, message) with
                {
                    Found = new Quantity(percent, "%"),
                    TonnesCo2eAtStake = Stakes.OfReferenceTimes(ledger, run, ratio),
                };
            }
        }
    }

    private static (double? Counted, double? Plain) FactorsOf(CampaignMonitoring monitoring)
    {
        var measured = monitoring.Campaign.Measured.ToList();
        var plain = Factors.Of(measured.Sum(hour => hour.MeasuredN2oTonnes), measured.Sum(hour => hour.AcidTonnes));
        return (Factors.Of(monitoring.BaselineFigures.N2oTonnes, monitoring.Run.AcidTonnes), plain);
    }
}
