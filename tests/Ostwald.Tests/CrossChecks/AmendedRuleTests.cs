using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Crediting.Results;
using Ostwald.Plants.Methodologies;
using Ostwald.Tests.Rules;

namespace Ostwald.Tests.CrossChecks;

/// <summary>What version 2 of the rules changes, beside the cross-checks themselves.</summary>
public sealed class AmendedRuleTests
{
    private static readonly Analyser Ndir = new()
    {
        Id = "ndir",
        Installed = TestPlant.Hour(0),
        FullScale = 3000,
    };
    private static readonly StatedCalibration Calibration = new() { Time = TestPlant.Hour(0), Slope = 1 };

    [Theory]
    [InlineData("alberta-2009", "2", 3000, 0)]
    [InlineData("alberta-2009", "2", 3001, 1)]
    [InlineData("alberta-2008-draft", "2", 3001, 1)]
    [InlineData("alberta-2009", "1", 3001, 0)]
    [InlineData("am0034-v5", "2", 3001, 0)]
    public void In_Alberta_a_mean_above_the_analysers_full_scale_is_missing(
        string methodology,
        string rulesVersion,
        double mgPerNm3,
        int downtimeHours
    )
    {
        var plant = TestPlant.WithBaseline(methodology).Project([.. H.Abated.Times(9), new H(mgPerNm3)]);
        plant.Analysers.Add(Ndir);
        var ledger = plant.Inputs().Calculate(RulesCatalogue.Released.Select(methodology, rulesVersion));
        Assert.Equal(downtimeHours, ledger.Result().P().DowntimeHours);
    }

    [Fact]
    public void A_voided_hour_still_counts_as_at_full_scale_and_the_files_own_scale_voids_nothing()
    {
        var plant = TestPlant.WithBaseline("alberta-2009").Project([.. H.Abated.Times(9), new H(N2o: 4500)]);
        Assert.Equal(0, plant.Result().P().DowntimeHours);
        plant.Analysers.Add(Ndir);
        plant.Result().Blocks("signal-at-full-scale");
    }

    [Fact]
    public void A_full_scale_is_read_in_its_own_unit_and_before_calibration()
    {
        // 1,500 ppm are 2,945 mg/Nm3. The slope takes 2,900 above that, and the hour still stands.
        var plant = TestPlant.WithBaseline("alberta-2009").Project([.. H.Abated.Times(8), new H(2900), new H(2950)]);
        plant.Analysers.Add(Ndir with { FullScale = 1500, Unit = "ppm" });
        Assert.Equal(1, plant.Tested(Calibration with { Slope = 1.1 }).Result().P().DowntimeHours);
    }

    [Theory]
    [InlineData(0.9, Severity.Note)]
    [InlineData(1.1, Severity.Blocking)]
    public void A_baseline_within_a_tenth_of_the_range_of_history_is_only_noted(double warmerC, Severity severity)
    {
        // Every day has the same mean, so any difference is significant. The permitted range is 885 to 895 °C.
        H[] Days(double offsetC) =>
            [
                .. Enumerable
                    .Range(0, 96)
                    .Select(hour => new H(Temperature: 890 + offsetC + ((hour % 3) - 1) * (offsetC > 0 ? 1 : 5))),
            ];

        var result = new TestPlant().Historic(Days(0)).Baseline(Days(warmerC)).Result();
        Assert.Equal(severity, result.Finding("baseline-not-representative").Severity);
    }

    [Theory]
    [InlineData(5.89, Severity.Note)]
    [InlineData(5.87, Severity.Blocking)]
    public void For_a_maximum_the_margin_is_2_percent_of_historys_mean(double ammoniaTonnes, Severity severity)
    {
        var plant = new TestPlant().Historic(new H().Times(96)).Baseline(new H(Ammonia: ammoniaTonnes).Times(96));
        Assert.Equal(severity, plant.Result().Finding("baseline-not-representative").Severity);
    }

    [Fact]
    public void The_permit_and_the_certificate_set_the_intervals_of_tests()
    {
        var permit = new Permit { Qal2IntervalYears = 5, AstIntervalMonths = 6 };
        var plant = TestPlant.WithBaseline().Tested(Calibration).With(settings => settings with { Permit = permit });
        plant.Analysers.Add(Ndir with { Qal3IntervalDays = 28 });
        var due = plant.Inputs().Schedule(DateTimeOffset.UnixEpoch).Analysers[0].Due;
        Assert.Equal(
            ["qal3 2020-01-29", "ast 2020-07-01", "qal2 2025-01-01"],
            due.Select(test => $"{test.Type} {test.Due:yyyy-MM-dd}")
        );
    }

    [Theory]
    [InlineData(1, 48, false)]
    [InlineData(0.9, 48, true)]
    [InlineData(1, 28 * 24, false)]
    [InlineData(1, (28 * 24) + 1, true)]
    public void QAL2_pairs_lie_an_hour_apart_and_within_four_weeks(double firstStepHours, int spreadHours, bool warns)
    {
        double[] hours = [0, firstStepHours, .. Enumerable.Range(20, 12).Select(hour => (double)hour), spreadHours];
        var pairs = hours.Select((hour, index) => new ParallelPair(200 + index, 200 + index, TestPlant.Hour(hour)));
        var qal2 = new Qal2Test
        {
            Time = TestPlant.Hour(spreadHours),
            LimitValue = 400,
            Pairs = [.. pairs],
        };
        var findings = TestPlant.WithBaseline().Tested(qal2).Result().Findings;
        Assert.Equal(
            warns,
            findings.Any(finding => finding is { Code: "qal2-pairs-timing", Severity: Severity.Warning })
        );
    }

    [Theory]
    [InlineData(new[] { 0, 21, 21, 0.0 }, false)]
    [InlineData(new[] { 0, 21, 21, 21, 0.0 }, true)]
    [InlineData(new[] { 0, 41, 41, 0.0 }, true)]
    public void Three_failed_QAL3_checks_in_a_row_or_two_gross_ones_put_the_hours_between_good_ones_in_doubt(
        double[] spanErrors,
        bool blocks
    )
    {
        var checks = spanErrors.Select(
            (error, index) =>
                new Qal3Check
                {
                    Time = TestPlant.Hour(210 + (10 * index)),
                    Zero = new CheckPoint(0, 0),
                    Span = new CheckPoint(1000, 1000 + error, AsLeft: 1000),
                    ZeroStandardDeviation = 10,
                    SpanStandardDeviation = 10,
                }
        );
        var result = TestPlant.WithBaseline().Project(H.Abated.Times(100)).Tested([.. checks]).Result();
        var doubted = result.Findings.Where(finding => finding.Code == "qal3-failed").SelectMany(one => one.Hours);
        Assert.Equal(
            blocks ? 10 * (spanErrors.Length - 1) : 0,
            doubted.Sum(period => (period.To - period.From).TotalHours)
        );
    }

    [Fact]
    public void A_stated_UNC_under_the_recorded_budget_blocks()
    {
        var budget = OstwaldJson.Read<UncertaintyBudget>(
            File.ReadAllBytes(Repository.At("samples/carseland-uncertainty.json"))
        );
        var plant = TestPlant.WithBaseline().Tested(new UncertaintyTest { Time = TestPlant.Hour(0), Budget = budget });

        // The published budget has a combined uncertainty of 5.11 in 178.95 kg/h, which is 2.86%.
        plant.With(settings => settings with { UncertaintyPercent = 2.8 }).Result().Blocks("uncertainty-too-low");
        plant.With(settings => settings with { UncertaintyPercent = 2.9 }).Result().Lacks("uncertainty-too-low");
    }

    [Fact]
    public void A_new_plant_gets_its_next_steps_and_no_block()
    {
        var plant = new TestPlant().With(settings => settings with { Gwp = 310, UncertaintyPercent = null });
        var findings = plant.Result().Findings;
        Assert.DoesNotContain(findings, finding => finding.Severity == Severity.Blocking);

        var steps = findings.Where(finding => finding.Code == "next-step").ToList();
        Assert.Equal(6, steps.Select(step => step.Remedy).OfType<string>().Distinct().Count());
        Assert.StartsWith("Step 1. There are no readings", steps[0].Message, StringComparison.Ordinal);
    }
}
