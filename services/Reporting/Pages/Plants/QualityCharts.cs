using Ostwald.Contracts.Quality;
using Ostwald.Reporting.Console;
using Ostwald.Reporting.Console.Charts;
using Ostwald.Reports;

namespace Ostwald.Reporting.Pages.Plants;

/// <summary>For each channel, its control charts and its latest QAL2 line.</summary>
public static class QualityCharts
{
    private const int ChecksShown = 120;
    private const int FewestChecksForLine = 10;

    // Each criterion is drawn as a share of its own limit, which may change from check to check.
    private const string Unit = "% of the limit";

    public static IEnumerable<Chart> Of(IEnumerable<TestResult> allTests)
    {
        foreach (var tests in allTests.GroupBy(test => test.Channel).OrderBy(tests => tests.Key))
        {
            var channel = Readable.Words(tests.Key);
            var qal3Checks = tests.OfType<Qal3Result>().TakeLast(ChecksShown).ToList();
            if (qal3Checks.Count > 0)
            {
                yield return Shewhart(channel, qal3Checks);
                yield return Cusum(channel, qal3Checks);
            }

            var driftChecks = tests.OfType<DriftResult>().TakeLast(ChecksShown).ToList();
            if (driftChecks.Count > 0)
            {
                yield return DailyDrift(channel, driftChecks);
            }

            var qal2 = tests.OfType<Qal2Result>().LastOrDefault();
            if (qal2 is { Test: Qal2Test { Pairs.Count: > 0 } test })
            {
                yield return CalibrationLine(channel, qal2, test.Pairs);
            }
        }
    }

    private static Chart Shewhart(string channel, List<Qal3Result> checks)
    {
        // The criterion holds only the size of the difference, so its sign comes from the chart's point.
        Series SignedSeries(string level, string style, Func<Qal3Result, ChartPoint?> point)
        {
            double? SignedPercent(Qal3Result check) =>
                Math.Sign(point(check)?.Difference ?? 0) * PercentOfLimit(check, $"{level} Shewhart");

            var values = checks.ConvertAll(check => (Chart.At(check.Time), SignedPercent(check)));
            return new Series(Readable.Words(level), style, MarkOf(checks), values);
        }

        return new Chart(
            $"{channel}: Shewhart chart",
            Unit,
            SignedSeries("zero", "blue", check => check.Zero),
            SignedSeries("span", "green", check => check.Span),
            Series.Level("Limit", "red", -100, 100)
        );
    }

    private static Chart Cusum(string channel, List<Qal3Result> checks) =>
        AgainstLimit(
            $"{channel}: CUSUM charts",
            SeriesOf(checks, "zero CUSUM drift", "blue"),
            SeriesOf(checks, "span CUSUM drift", "green"),
            SeriesOf(checks, "zero CUSUM precision", "violet"),
            SeriesOf(checks, "span CUSUM precision", "amber")
        );

    private static Chart DailyDrift(string channel, List<DriftResult> checks) =>
        AgainstLimit(
            $"{channel}: daily drift",
            SeriesOf(checks, "zero drift", "blue"),
            SeriesOf(checks, "span drift", "green")
        );

    private static Chart AgainstLimit(string title, params Series[] criteria) =>
        new(title, Unit, [.. criteria, Series.Level("Limit", "red", 100)]) { FromZero = true };

    private static Series SeriesOf(IReadOnlyList<TestResult> checks, string criterion, string style)
    {
        var values = checks.Select(check => (Chart.At(check.Time), PercentOfLimit(check, criterion)));
        return new Series(criterion, style, MarkOf(checks), [.. values]);
    }

    private static Mark MarkOf(IReadOnlyList<TestResult> checks) =>
        checks.Count < FewestChecksForLine ? Mark.Points : Mark.Line;

    private static double? PercentOfLimit(TestResult check, string name)
    {
        var criterion = check.Criteria.FirstOrDefault(one => one.Name.StartsWith(name, StringComparison.Ordinal));
        return criterion is { Limit: > 0 } ? 100 * criterion.Value / criterion.Limit : null;
    }

    private static Chart CalibrationLine(string channel, Qal2Result qal2, IReadOnlyList<ParallelPair> pairs)
    {
        (double X, double? Y) OnLine(double signal) => (signal, (qal2.Slope * signal) + qal2.Intercept);

        var lowest = Math.Min(0, pairs.Min(pair => pair.Measured));
        var highest = pairs.Max(pair => pair.Measured);
        var sign = qal2.Intercept < 0 ? "−" : "+";
        var equation = $"{Shown.Figure(qal2.Slope)} × signal {sign} {Shown.Figure(Math.Abs(qal2.Intercept))}";
        var points = pairs.Select(pair => (pair.Measured, (double?)pair.Reference));
        Series[] series =
        [
            new(equation, "blue", Mark.Line, [OnLine(lowest), OnLine(highest)]),
            new("Parallel measurements", "green", Mark.Points, [.. points]),
            Series.Level("Top of the valid range", "amber", qal2.ValidUpTo),
        ];
        return new Chart($"{channel}: QAL2 of {Readable.Date(qal2.Time)}", "reference method", series)
        {
            Abscissa = "The analyser's signal",
        };
    }
}
