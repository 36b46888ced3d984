using MathNet.Numerics.Distributions;
using Ostwald.Contracts.Envelopes;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Envelopes.Conditions;

/// <summary>
/// AM0034, Baseline emissions, step 2: is the baseline like history? Welch's t-test at 95%, on daily means,
/// because neighbouring hours are not independent and would make any difference significant.
/// </summary>
public static class Representativeness
{
    public static IReadOnlyList<RepresentativenessTest> Of(IReadOnlyList<CampaignRun> history, CampaignRun baseline) =>
        [
            .. from parameter in EnvelopeParameter.All
            let before = DailyMeans(history.SelectMany(run => run.Hours), parameter)
            let during = DailyMeans(baseline.Hours, parameter)
            where before.Count > 1 && during.Count > 1
            select Welch(parameter.Field, before, during),
        ];

    public static RepresentativenessTest Welch(
        string parameter,
        IReadOnlyCollection<double> history,
        IReadOnlyCollection<double> baseline
    )
    {
        var (before, during) = (history.Average(), baseline.Average());
        var (a, b) = (VarianceOfMean(history), VarianceOfMean(baseline));

        // Values that never vary, but for rounding, leave only the means to compare.
        if (Math.Sqrt(a + b) <= 1e-12 * Math.Abs(before))
        {
            return new RepresentativenessTest(
                parameter,
                before,
                during,
                null,
                null,
                !Limit.Within(during, before, before)
            );
        }

        var t = (during - before) / Math.Sqrt(a + b);
        var critical = StudentT.InvCDF(
            0,
            1,
            (a + b) * (a + b) / ((a * a / (history.Count - 1)) + (b * b / (baseline.Count - 1))),
            0.975
        );
        return new RepresentativenessTest(parameter, before, during, t, critical, !Limit.AtMost(Math.Abs(t), critical));
    }

    private static double VarianceOfMean(IReadOnlyCollection<double> values) =>
        Math.Pow(Sample.StandardDeviation(values), 2) / values.Count;

    private static List<double> DailyMeans(IEnumerable<OperatingHour> hours, EnvelopeParameter parameter) =>
        [
            .. hours
                .GroupBy(hour => hour.Start.LocalDate().DayNumber)
                .Select(day => day.Average(hour => hour.Hour[parameter.Channel]))
                .OfType<double>(),
        ];
}
