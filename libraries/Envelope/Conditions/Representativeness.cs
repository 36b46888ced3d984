using MathNet.Numerics.Distributions;
using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Findings;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Envelopes.Conditions;

/// <summary>
/// AM0034, Baseline emissions, step 2: is the baseline like history? Welch's t-test at 95%, on daily means,
/// because neighbouring hours are not independent and would make any difference significant.
/// </summary>
public static class Representativeness
{
    private const double TwoSided95Quantile = 0.975;

    // A standard error below this share of the mean is only rounding.
    private const double NegligibleShare = 1e-12;

    /// <summary>One test for each parameter that has two days or more in both history and the baseline.</summary>
    public static IReadOnlyList<RepresentativenessTest> Of(IReadOnlyList<CampaignRun> history, CampaignRun baseline)
    {
        var tests = new List<RepresentativenessTest>();
        foreach (var parameter in EnvelopeParameter.All)
        {
            var historicDays = DailyMeans(history.SelectMany(run => run.Hours), parameter);
            var baselineDays = DailyMeans(baseline.Hours, parameter);
            if (historicDays.Count > 1 && baselineDays.Count > 1)
            {
                tests.Add(Welch(parameter.Field, historicDays, baselineDays));
            }
        }

        return tests;
    }

    public static RepresentativenessTest Welch(
        string parameter,
        IReadOnlyCollection<double> history,
        IReadOnlyCollection<double> baseline
    )
    {
        var historicMean = history.Average();
        var baselineMean = baseline.Average();
        var historicVariance = VarianceOfMean(history);
        var baselineVariance = VarianceOfMean(baseline);
        var variance = historicVariance + baselineVariance;
        var standardError = Math.Sqrt(variance);

        // Values that never vary leave only the means to compare.
        if (standardError <= NegligibleShare * Math.Abs(historicMean))
        {
            var meansDiffer = !Limit.Within(baselineMean, historicMean, historicMean);
            return new RepresentativenessTest(parameter, historicMean, baselineMean, null, null, meansDiffer);
        }

        // The Welch–Satterthwaite equation.
        var historicTerm = historicVariance * historicVariance / (history.Count - 1);
        var baselineTerm = baselineVariance * baselineVariance / (baseline.Count - 1);
        var degreesOfFreedom = variance * variance / (historicTerm + baselineTerm);

        var t = (baselineMean - historicMean) / standardError;
        var criticalT = StudentT.InvCDF(0, 1, degreesOfFreedom, TwoSided95Quantile);
        var differs = !Limit.AtMost(Math.Abs(t), criticalT);
        return new RepresentativenessTest(parameter, historicMean, baselineMean, t, criticalT, differs);
    }

    internal static IEnumerable<Finding> Findings(CampaignConditions baseline, Methodology methodology)
    {
        // A baseline that is invalid anyway must be repeated, so it need not block a statement.
        var severity = BaselineValidity.IsValid(baseline) ? Severity.Blocking : Severity.Note;
        foreach (var test in baseline.Representativeness!.Where(test => test.Differs))
        {
            var parameter = EnvelopeParameter.All.First(known => known.Field == test.Parameter);
            yield return methodology.Raise(
                "baseline-not-representative",
                severity,
                Topic.Representativeness,
                $"The baseline's daily mean {parameter.Title}, {test.BaselineMean:0.###} {parameter.Unit}, "
                    + $"differs at 95% confidence from history's {test.HistoricMean:0.###}. "
                    + "Repeat the baseline, and mark this one rejected.",
                baseline.Id
            );
        }
    }

    private static double VarianceOfMean(IReadOnlyCollection<double> values) =>
        Math.Pow(Sample.StandardDeviation(values), 2) / values.Count;

    private static List<double> DailyMeans(IEnumerable<OperatingHour> hours, EnvelopeParameter parameter) =>
        hours
            .GroupBy(hour => hour.Start.LocalDate().DayNumber)
            .Select(day => day.Average(hour => hour.Hour[parameter.Channel]))
            .OfType<double>()
            .ToList();
}
