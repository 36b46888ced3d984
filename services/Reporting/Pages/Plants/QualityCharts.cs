using Ostwald.Contracts.Quality;
using Ostwald.Reporting.Console;
using Ostwald.Reports;

namespace Ostwald.Reporting.Pages.Plants;

/// <summary>For each channel, its control charts and its latest QAL2 line.</summary>
public static class QualityCharts
{
    private const int ChecksShown = 120;

    public static IEnumerable<Chart> Of(IEnumerable<TestResult> tests) =>
        tests
            .GroupBy(test => test.Channel)
            .OrderBy(channel => channel.Key)
            .SelectMany(channel =>
                ControlCharts(Readable.Words(channel.Key), channel)
                    .Concat(Calibration(Readable.Words(channel.Key), channel))
            );

    // Each criterion is drawn as a share of its own limit, which may change from check to check.
    private static IEnumerable<Chart> ControlCharts(string channel, IEnumerable<TestResult> tests)
    {
        var checks = tests.OfType<Qal3Result>().TakeLast(ChecksShown).ToList();
        if (checks.Count > 0)
        {
            Series Shewhart(string at, string style, Func<Qal3Result, ChartPoint?> point) =>
                new(
                    Readable.Words(at),
                    style,
                    MarkOf(checks),
                    checks.ConvertAll(check =>
                        (
                            Chart.At(check.Time),
                            Math.Sign(point(check)?.Difference ?? 0) * ShareOf(check, $"{at} Shewhart")
                        )
                    )
                );
            yield return new Chart(
                $"{channel}: Shewhart chart",
                "% of the limit",
                Shewhart("zero", "blue", check => check.Zero),
                Shewhart("span", "green", check => check.Span),
                Series.Level("Limit", "red", -100, 100)
            );
            yield return Shares(
                $"{channel}: CUSUM charts",
                checks,
                ("zero CUSUM drift", "blue"),
                ("span CUSUM drift", "green"),
                ("zero CUSUM precision", "violet"),
                ("span CUSUM precision", "amber")
            );
        }

        if (tests.OfType<DriftResult>().TakeLast(ChecksShown).ToList() is { Count: > 0 } daily)
        {
            yield return Shares($"{channel}: daily drift", daily, ("zero drift", "blue"), ("span drift", "green"));
        }
    }

    private static Chart Shares(
        string title,
        IReadOnlyList<TestResult> checks,
        params (string Criterion, string Style)[] lines
    ) =>
        new(
            title,
            "% of the limit",
            [
                .. lines.Select(line => new Series(
                    line.Criterion,
                    line.Style,
                    MarkOf(checks),
                    [.. checks.Select(check => (Chart.At(check.Time), ShareOf(check, line.Criterion)))]
                )),
                Series.Level("Limit", "red", 100),
            ]
        )
        {
            FromZero = true,
        };

    private static Mark MarkOf(IReadOnlyList<TestResult> checks) => checks.Count < 10 ? Mark.Points : Mark.Line;

    private static double? ShareOf(TestResult check, string name) =>
        check.Criteria.FirstOrDefault(criterion => criterion.Name.StartsWith(name, StringComparison.Ordinal))
            is { Limit: > 0 } found
            ? 100 * found.Value / found.Limit
            : null;

    private static IEnumerable<Chart> Calibration(string channel, IEnumerable<TestResult> tests)
    {
        if (tests.OfType<Qal2Result>().LastOrDefault() is { Test: Qal2Test { Pairs: { Count: > 0 } pairs } } line)
        {
            double[] ends = [Math.Min(0, pairs.Min(pair => pair.Measured)), pairs.Max(pair => pair.Measured)];
            Series[] series =
            [
                new(
                    $"{Shown.Figure(line.Slope)} × signal {(line.Intercept < 0 ? "−" : "+")} {Shown.Figure(Math.Abs(line.Intercept))}",
                    "blue",
                    Mark.Line,
                    [.. ends.Select(signal => (signal, (double?)((line.Slope * signal) + line.Intercept)))]
                ),
                new(
                    "Parallel measurements",
                    "green",
                    Mark.Points,
                    [.. pairs.Select(pair => (pair.Measured, (double?)pair.Reference))]
                ),
                Series.Level("Top of the valid range", "amber", line.ValidUpTo),
            ];
            yield return new Chart($"{channel}: QAL2 of {Readable.Date(line.Time)}", "reference method", series)
            {
                Abscissa = "The analyser's signal",
            };
        }
    }
}
