using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;
using Ostwald.Quality.Verdicts;
using Ostwald.Tests.Rules;
using TestResult = Ostwald.Contracts.Quality.TestResult;

namespace Ostwald.Tests.Quality;

/// <summary>
/// Each limit is tried just inside, on it and just outside. The quantiles were worked out with mpmath.
/// </summary>
public sealed class VerdictTests
{
    private const double T975Of8 = 2.306004135204166;
    private const double T95Of4 = 2.131846786326650;
    private const double KvOf15 = 0.9761174603316207;
    private const double KvOf5 = 0.9160641325847936;

    // A mean of 0 and a standard deviation of 1.
    private static readonly double[] Nine = [-1, -1, -1, -1, 0, 1, 1, 1, 1];
    private static readonly double[] Five = [-1, -1, 0, 1, 1];

    // Symmetric about the middle, so that it tilts no line. Its standard deviation is √(12/14).
    private static readonly double[] Fifteen = [1, -1, 1, -1, 1, -1, 0, 0, 0, -1, 1, -1, 1, -1, 1];

    public static TheoryData<double, bool> AroundTheLimit =>
        new()
        {
            { 0.9999, true },
            { 1, true },
            { 1.0001, false },
        };

    internal static Rata Rata(double reference, double meanDifference, double deviation) =>
        new()
        {
            Time = TestPlant.Hour(0),
            FullScale = 2000,
            Runs = [.. Nine.Select(z => new RataRun(reference, reference - meanDifference - (z * deviation)))],
        };

    // σ0 is 20.
    internal static Qal2Test Qal2(double deviation = 1, double step = 10, double slope = 1) =>
        new()
        {
            Time = TestPlant.Hour(72),
            LimitValue = 196,
            Pairs =
            [
                .. Fifteen.Select(
                    (z, index) =>
                        new ParallelPair(
                            (slope * (100 + (step * index))) + (z * deviation / Math.Sqrt(12.0 / 14)),
                            100 + (step * index),
                            TestPlant.Hour(4 * index)
                        )
                ),
            ],
        };

    internal static SurveillanceTest Ast(double meanDifference = 0, double deviation = 1) =>
        new()
        {
            Time = TestPlant.Hour(0),
            LimitValue = 196,
            Pairs = [.. Five.Select(z => new ParallelPair(200 + meanDifference + (z * deviation), 200))],
        };

    internal static GasAudit Audit(double error) =>
        new()
        {
            Time = TestPlant.Hour(0),
            FullScale = 2000,
            Levels =
            [
                .. new[] { 400.0, 1000, 1800 }.Select(gas => new GasLevel([
                    .. new[] { -3, 0, 3 }.Select(scatter => new Injection(
                        gas,
                        gas + scatter - (gas == 1000 ? error : 0)
                    )),
                ])),
            ],
        };

    [Fact]
    public void T_agrees_with_the_meter_codes_table_3() =>
        Assert.Equal(
            [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228, 2.201, 2.179, 2.160, 2.145, 2.131],
            Enumerable.Range(2, 15).Select(n => Math.Round(Judgement.StudentQuantile(0.975, n - 1), 3))
        );

    [Theory]
    [MemberData(nameof(AroundTheLimit))]
    public void Drift_has_three_limits_at_zero_and_at_span(double share, bool within)
    {
        (int Times, DriftState Inside)[] limits =
        [
            (1, DriftState.WithinTolerance),
            (2, DriftState.NeedsAdjustment),
            (4, DriftState.NeedsCorrectiveAction),
        ];
        foreach (var (times, inside) in limits)
        {
            var check = new DriftCheck
            {
                Time = TestPlant.Hour(0),
                FullScale = 2000,
                Zero = new(0, 0),
                Span = new(1600, 1600),
            };
            Assert.Equal(
                within ? inside : inside + 1,
                Judge<DriftResult>(check with { Zero = new(0, -40 * times * share) }).State
            );
            Assert.Equal(
                within ? inside : inside + 1,
                Judge<DriftResult>(check with { Span = new(1600, 1600 + (80 * times * share)) }).State
            );
        }
    }

    [Theory]
    [MemberData(nameof(AroundTheLimit))]
    public void A_levels_mean_error_may_be_two_percent_of_full_scale(double share, bool passes)
    {
        var result = Judge<LinearityResult>(Audit(40 * share));
        Figures.Near(4 * share, result.Levels[1].ErrorPercentOfReference);
        Has(passes, result);
    }

    [Theory]
    [MemberData(nameof(AroundTheLimit))]
    public void Relative_accuracy_may_be_ten_percent(double share, bool passes)
    {
        var result = Judge<RataResult>(Rata(1000, 0, 100 * share * 3 / T975Of8));
        Figures.Near(10 * share, result.RelativeAccuracyPercent);
        Has(passes, result);
    }

    [Theory]
    [MemberData(nameof(AroundTheLimit))]
    public void Under_half_of_full_scale_the_limit_is_two_percent_of_it(double share, bool passes) =>
        Has(passes, Judge<RataResult>(Rata(999.9, 10 * share, 30 * share * 3 / T975Of8)));

    [Theory]
    [InlineData(0.9999, true)]
    [InlineData(1, false)]
    [InlineData(1.0001, false)]
    public void Bias_fails_on_its_limit_and_is_present_on_the_confidence_coefficient(double share, bool isUnder)
    {
        Has(isUnder, Judge<RataResult>(Rata(1500, -(10 + (40 * share)), 10 * 3 / T975Of8)));
        Assert.Equal(!isUnder, Judge<RataResult>(Rata(1500, 10 * share, 10 * 3 / T975Of8)).BiasPresent);
    }

    // Among those nine and itself, a difference of 4.039829 has Grubbs' critical value of 2.289954.
    [Theory]
    [InlineData(4.0398, false)]
    [InlineData(4.03982940694745, false)]
    [InlineData(4.0399, true)]
    public void A_rejected_run_is_judged_by_Grubbs_and_enters_no_statistic(double difference, bool isOutlier)
    {
        var rata = Rata(1500, 0, 1);
        var result = Judge<RataResult>(rata with { Runs = [.. rata.Runs, new(1500, 1500 - difference, Used: false)] });
        Assert.Equal(isOutlier, result.Runs[9].Outlier);
        Figures.Near(1, result.StandardDeviation);
    }

    [Fact]
    public void Without_a_full_scale_there_are_statistics_and_no_verdict()
    {
        var result = Judge<RataResult>(Rata(1000, 30, 0) with { FullScale = null });
        Assert.Equal((3, null), (result.RelativeAccuracyPercent, result.Verdict));
    }

    [Theory]
    [MemberData(nameof(AroundTheLimit))]
    public void A_traverse_may_be_ten_percent_from_its_mean(double share, bool passes)
    {
        var uneven = new StratificationTest
        {
            Time = TestPlant.Hour(0),
            Points = [.. Nine.Select(z => 300 + (30 * share * z))],
        };
        var unsteady = new StratificationTest
        {
            Time = TestPlant.Hour(0),
            Points = [.. Nine.Select(_ => 300.0)],
            RepeatOfFirstPoint = 300 - (30 * share),
        };
        Has(passes, Judge<StratificationResult>(uneven));
        Has(passes, Judge<StratificationResult>(unsteady));
    }

    [Theory]
    [InlineData(198.1, true)]
    [InlineData(198, true)]
    [InlineData(197.9, false)]
    public void The_operational_test_pauses_for_a_shutdown_and_restarts_after_a_failure(double end, bool passes) =>
        Has(
            passes,
            Judge<OperationalResult>(
                new OperationalTest
                {
                    Start = TestPlant.Hour(0),
                    Time = TestPlant.Hour(end),
                    Interruptions =
                    [
                        new(TestPlant.Hour(15), TestPlant.Hour(20), InterruptionCause.AnalyserFailure),
                        new(TestPlant.Hour(50), TestPlant.Hour(60), InterruptionCause.ProcessShutdown),
                    ],
                }
            )
        );

    [Theory]
    [MemberData(nameof(AroundTheLimit))]
    public void QAL2_passes_up_to_sigma_times_kv(double share, bool passes)
    {
        var result = Judge<Qal2Result>(Qal2(20 * KvOf15 * share, slope: 1.1));
        Figures.Near(1.1, result.Slope);
        Figures.Near(1.1 * 1.1 * 240, result.ValidUpTo);
        Has(passes, result);
    }

    [Theory]
    [InlineData(1.0001, Qal2Method.LeastSquares, 1.0)]
    [InlineData(1, Qal2Method.LeastSquares, 1.0)]
    [InlineData(0.9999, Qal2Method.ThroughZeroOffset, 114.69853 / 104.69853)]
    public void QAL2_fits_by_least_squares_when_the_reference_spans_fifteen_percent(
        double share,
        Qal2Method method,
        double slope
    )
    {
        var result = Judge<Qal2Result>(Qal2(deviation: 0, step: 2.1 * share) with { ZeroOffset = 10 });
        Assert.Equal(method, result.Method);
        Figures.Near(slope, result.Slope);
        Assert.Equal(method == Qal2Method.LeastSquares ? 0 : -10 * slope, result.Intercept, 1e-7);
    }

    [Theory]
    [MemberData(nameof(AroundTheLimit))]
    public void An_AST_limits_variability_and_the_mean_difference(double share, bool passes)
    {
        Has(passes, Judge<SurveillanceResult>(Ast(deviation: 1.5 * 20 * KvOf5 * share)));
        Has(passes, Judge<SurveillanceResult>(Ast(-share * ((T95Of4 * 5 / Math.Sqrt(5)) + 20), 5)));
    }

    [Theory]
    [MemberData(nameof(AroundTheLimit))]
    public void QAL3_signals_past_the_Shewhart_and_both_CUSUM_limits(double share, bool met)
    {
        // With s_AMS 10: three like differences pass the drift sum at 14.51, and one from rest passes the precision sum
        // at √1750.
        Assert.Equal(met, Chart("span Shewhart", -20 * share).Met);
        Assert.Equal(met, Chart("span CUSUM drift", -14.51 * share, -14.51, -14.51).Met);
        Assert.Equal(met, Chart("span CUSUM precision", Math.Sqrt(1750) * share).Met);
    }

    [Fact]
    public void An_adjustment_starts_the_CUSUM_afresh()
    {
        var check = new Qal3Check
        {
            Time = TestPlant.Hour(0),
            Zero = new(0, 0),
            Span = new(400, 419, 400),
            ZeroStandardDeviation = 10,
            SpanStandardDeviation = 10,
        };
        Figures.Near(13.99, Judge<Qal3Result>(check, check with { Time = TestPlant.Hour(1) }).Span!.DriftUpSum);
    }

    [Theory]
    [MemberData(nameof(AroundTheLimit))]
    public void An_analysers_design_is_held_to_table_1(double share, bool met)
    {
        var analyser = new Analyser
        {
            Id = "a",
            Installed = TestPlant.Hour(0),
            FullScale = 3000,
            Design = new(2 * share, -4 * share, 200 * share, 2 * share, 4 * share),
        };
        Assert.Equal(
            Enumerable.Repeat(met, 6),
            DesignLimits.Judge(analyser, 2000 * share).Select(criterion => criterion.Met)
        );
    }

    [Theory]
    [InlineData("9 to 12 runs")]
    [InlineData("At most 3 runs")]
    [InlineData("At least 9 runs must be used")]
    [InlineData("30 minutes")]
    [InlineData("full scale must be above 0")]
    [InlineData("three injections")]
    [InlineData("no spread: linearity")]
    [InlineData("no spread: QAL2")]
    [InlineData("15 pairs")]
    [InlineData("3 days")]
    [InlineData("5 pairs")]
    [InlineData("9 points")]
    public void A_test_that_cannot_be_judged_names_the_requirement(string requirement)
    {
        var rata = Rata(1000, 0, 1);
        var audit = Audit(0);
        var qal2 = Qal2();
        QualityTest test = requirement switch
        {
            "9 to 12 runs" => rata with { Runs = [.. rata.Runs.Skip(1)] },
            "At most 3 runs" => rata with
            {
                Runs = [.. rata.Runs.Skip(1), .. Enumerable.Repeat(new RataRun(1, 1, false), 4)],
            },
            "At least 9 runs must be used" => rata with { Runs = [.. rata.Runs.Skip(1), new(1, 1, false)] },
            "30 minutes" => rata with { Runs = [.. rata.Runs, new(1, 1, Minutes: 29)] },
            "full scale must be above 0" => rata with { FullScale = 0 },
            "three injections" => audit with { Levels = [new([new(1, 1), new(1, 1)])] },
            "no spread: linearity" => audit with { Levels = [audit.Levels[0], audit.Levels[0], audit.Levels[0]] },
            "no spread: QAL2" => Qal2(deviation: 0, step: 0),
            "15 pairs" => qal2 with { Pairs = [.. qal2.Pairs.Skip(1)] },
            "3 days" => qal2 with
            {
                Pairs = [.. qal2.Pairs.Select((pair, index) => pair with { Time = TestPlant.Hour(3 * index) })],
            },
            "5 pairs" => Ast() with { Pairs = [new(1, 1)] },
            _ => new StratificationTest { Time = TestPlant.Hour(0), Points = [1, 2] },
        };
        Assert.Contains(
            requirement,
            Assert.Throws<BadInputException>(() => Judge<TestResult>(test)).Message,
            StringComparison.Ordinal
        );
    }

    private static T Judge<T>(params QualityTest[] tests) =>
        Assert.IsAssignableFrom<T>(new TestLog([], tests, PlantClock.Utc).Results[^1]);

    private static void Has(bool passes, TestResult result) =>
        Assert.Equal(passes ? Verdict.Pass : Verdict.Fail, result.Verdict);

    private static Criterion Chart(string name, params double[] differences)
    {
        var checks = differences.Select(
            (difference, hour) =>
                new Qal3Check
                {
                    Time = TestPlant.Hour(hour),
                    Zero = new(0, 0),
                    Span = new(400, 400 + difference),
                    ZeroStandardDeviation = 10,
                    SpanStandardDeviation = 10,
                }
        );
        return Judge<Qal3Result>([.. checks]).Criteria.Single(criterion => criterion.Name == name);
    }
}
