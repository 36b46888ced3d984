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
    private const double SlightShareOfRange = 0.1;
    private const double SlightShareOfMean = 0.02;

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

    /// <summary>
    /// Whether a baseline is mostly outside the envelope, or differs from history by enough to matter.
    /// </summary>
    public static bool Rejects(CampaignConditions baseline, Envelope envelope) =>
        !BaselineValidity.IsValid(baseline)
        || baseline.Representativeness!.Any(test => test.Differs && !IsSlight(test, envelope));

    internal static IEnumerable<Finding> Findings(
        CampaignConditions baseline,
        Envelope envelope,
        Methodology methodology
    )
    {
        foreach (var test in baseline.Representativeness!.Where(test => test.Differs))
        {
            var parameter = ParameterOf(test);
            var isSlight = methodology.HasCrossChecks && IsSlight(test, envelope);
            var verdict = isSlight
                ? "That is too little to matter."
                : "Repeat the baseline, and mark this one rejected.";

            // A baseline that is invalid anyway must be repeated, so it need not block a statement.
            var finding = methodology.Raise(
                "baseline-not-representative",
                BaselineValidity.IsValid(baseline) && !isSlight ? Severity.Blocking : Severity.Note,
                Topic.Representativeness,
                $"The baseline's daily mean {parameter.Title}, {test.BaselineMean:0.###} {parameter.Unit}, "
                    + $"differs at 95% confidence from history's {test.HistoricMean:0.###}. {verdict}",
                baseline.Id
            );
            yield return isSlight ? finding with { Remedy = "Nothing needs doing." } : finding;
        }
    }

    // Long campaigns make even 0.2 °C significant.
    private static bool IsSlight(RepresentativenessTest test, Envelope envelope)
    {
        var slight = ParameterOf(test).In(envelope) is { Min: { } min, Max: { } max }
            ? SlightShareOfRange * (max - min)
            : SlightShareOfMean * Math.Abs(test.HistoricMean);
        return !Limit.AtLeast(Math.Abs(test.BaselineMean - test.HistoricMean), slight);
    }

    private static EnvelopeParameter ParameterOf(RepresentativenessTest test) =>
        EnvelopeParameter.All.First(known => known.Field == test.Parameter);

    private static double VarianceOfMean(IReadOnlyCollection<double> values) =>
        Math.Pow(Sample.StandardDeviation(values), 2) / values.Count;

    private static List<double> DailyMeans(IEnumerable<OperatingHour> hours, EnvelopeParameter parameter) =>
        hours
            .GroupBy(hour => hour.Start.LocalDate().DayNumber)
            .Select(day => day.Average(hour => hour.Hour[parameter.Channel]))
            .OfType<double>()
            .ToList();
}
