using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.Findings;

internal static class Raising
{
    public static Finding During(this Finding finding, IEnumerable<MonitoredHour> hours) =>
        finding.During(hours.Select(hour => hour.Start));

    public static Finding During(this Finding finding, IEnumerable<DateTimeOffset> starts) =>
        finding with
        {
            Hours = Periods.OfHours(starts),
        };

    /// <summary>Blocking above the plant's materiality, and a mere note up to a tenth of it.</summary>
    public static Severity SeverityOf(this Ledger ledger, double atStakeTonnesCo2e, double reductionTonnesCo2e)
    {
        var material = ledger.Plant.MaterialityPercent / 100 * Math.Abs(reductionTonnesCo2e);
        return !Limit.AtMost(atStakeTonnesCo2e, material) ? Severity.Blocking
            : atStakeTonnesCo2e > material / 10 ? Severity.Warning
            : Severity.Note;
    }

    /// <summary>Less is what rounding leaves when two ways of adding up agree.</summary>
    public static bool IsAtStake(double tonnesCo2e) => tonnesCo2e > 1e-6;
}
