using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Plants.Time;
using Ostwald.Quality.Intake;
using Ostwald.Tests.Rules;
using static Ostwald.Tests.Quality.TestChecks;
using static Ostwald.Tests.Rules.TestPlant;

namespace Ostwald.Tests.Quality;

/// <summary>Projects start at hour 200. The full scale is 4,000, so the span tolerance is 160.</summary>
public sealed class ConsequenceTests
{
    [Fact]
    public void The_first_function_reaches_back_and_the_next_takes_over_at_its_time()
    {
        var result = WithBaseline()
            .Project([H.Abated, H.Abated])
            .Tested(
                new StatedCalibration { Time = Hour(199), Slope = 1.1 },
                new StatedCalibration
                {
                    Time = Hour(200.5),
                    Slope = 1,
                    Intercept = 40,
                }
            )
            .Result();
        Figures.Near(2200, result.B().MeanConcentrationMgPerNm3);
        Figures.Near((220 + 240) / 2.0, result.P().MeanConcentrationMgPerNm3);
    }

    [Fact]
    public void Two_different_functions_from_one_instant_are_refused()
    {
        var first = new StatedCalibration { Time = Hour(5), Slope = 1.1 };
        var second = new StatedCalibration { Time = Hour(5), Slope = 1.2 };
        var refusal = Assert.Throws<BadInputException>(() => WithBaseline().Tested(first, second).Result());
        Assert.Contains("another calibration function", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_files_full_scale_is_not_taken_for_the_flow_meters()
    {
        var file = new QualityFile
        {
            FullScale = 2000,
            Tests =
            [
                Check(0, 0) with
                {
                    FullScale = null,
                },
                Check(0, 0) with
                {
                    FullScale = null,
                    Channel = Channel.Flow,
                },
            ],
        };
        var complete = QualityIntake.Complete(file, [], PlantClock.Utc, null);
        Assert.Equal([2000, null], complete.Tests.Select(test => test.FullScale));
    }

    [Theory]
    [InlineData(1, 2200)]
    [InlineData(30, 2000)]
    public void Only_a_QAL2_that_passes_gives_a_function(double deviation, double mean) =>
        Figures.Near(
            mean,
            WithBaseline().Tested(VerdictTests.Qal2(deviation, slope: 1.1)).Result().B().MeanConcentrationMgPerNm3
        );

    [Fact]
    public void A_replaced_analyser_takes_its_function_and_its_faults_with_it()
    {
        var plant = WithBaseline("alberta-2009")
            .Project(H.Abated.Times(10))
            .Tested(new StatedCalibration { Time = Hour(0), Slope = 2 }, Check(200, 0), Check(203, 700));
        plant.Analysers.AddRange([
            new() { Id = "old", Installed = Hour(0) },
            new() { Id = "new", Installed = Hour(205) },
        ]);
        var project = plant.Result().P();
        Assert.Equal((5, 200), (project.DowntimeHours, project.MeanConcentrationMgPerNm3));
    }

    [Theory]
    [InlineData("alberta-2009", 4, 0)]
    [InlineData("alberta-2009", 5, 12)]
    [InlineData("am0034-v5", 5, 0)]
    public void The_fifth_check_over_twice_the_tolerance_voids_until_an_hour_after_a_good_one(
        string methodology,
        int checks,
        int voided
    )
    {
        var drifting = Enumerable.Range(0, checks).Select(day => Check(210.25 + (10 * day), 321));
        var plant = WithBaseline(methodology).Project(H.Abated.Times(100)).Tested([.. drifting, Check(260.25, 0)]);
        Assert.Equal(voided, plant.Result().P().DowntimeHours);
    }

    [Fact]
    public void Drift_over_four_times_reaches_back_to_the_last_good_check_and_the_result_names_the_test()
    {
        var result = WithBaseline("alberta-2009")
            .Project(H.Abated.Times(50))
            .Tested(Check(190, 0), Check(205, 200), Check(210, 641) with { Id = "culprit" }, Check(220, 0))
            .Result();
        Assert.Equal(
            [new QualityEffect("culprit", Channel.N2o, QualityEffectKind.Voided, 10)],
            result.B().QualityEffects
        );
        Assert.Equal(21, result.P().DowntimeHours);
    }

    [Fact]
    public void With_no_good_check_before_or_after_it_everything_is_void() =>
        Assert.Equal(100, WithBaseline("alberta-2009").Tested(Check(150, 641)).Result().B().DowntimeHours);

    [Fact]
    public void A_failed_audit_voids_its_channel_through_the_hour_after_the_next_pass()
    {
        var flowFails = VerdictTests.Rata(1000, 500, 1) with { Channel = Channel.Flow, Time = Hour(210.5) };
        var flowPasses = VerdictTests.Rata(1000, 0, 1) with { Channel = Channel.Flow, Time = Hour(215.5) };
        var n2oFails = VerdictTests.Audit(50) with { Time = Hour(230) };
        var n2oPasses = VerdictTests.Audit(0) with { Time = Hour(231) };
        var project = WithBaseline("alberta-2009")
            .Project(H.Abated.Times(50))
            .Tested(flowFails, flowPasses, n2oFails, n2oPasses)
            .Result()
            .P();
        Assert.Equal(
            [(Channel.N2o, 3), (Channel.Flow, 7)],
            project.QualityEffects.Select(effect => (effect.Channel, effect.Hours))
        );
    }

    [Theory]
    [InlineData(null, 2000, 200, "qa-test-overdue")]
    [InlineData(-5.0, 1900, 210, "late-test-corrected")]
    public void Overdue_hours_are_corrected_against_the_project_once_the_late_tests_error_is_known(
        double? error,
        double baseline,
        double project,
        string code
    )
    {
        var result = WithBaseline()
            .Project([H.Abated])
            .Tested(
                new StatedCalibration { Time = Hour(100 - 8760), Slope = 1 },
                VerdictTests.Ast() with
                {
                    Time = Hour(300),
                    ErrorPercent = error,
                }
            )
            .Result();
        Figures.Near(baseline, result.B().MeanConcentrationMgPerNm3);
        Figures.Near(project, result.P().MeanConcentrationMgPerNm3);
        Assert.Equal(
            ["B1", "P1"],
            result.Findings.Where(finding => finding.Code == code).Select(finding => finding.Campaign)
        );
    }

    [Theory]
    [InlineData(16, true)]
    [InlineData(17, false)]
    public void A_late_test_that_fails_by_a_third_must_state_half_of_that(double error, bool blocks)
    {
        var calibration = new StatedCalibration { Time = Hour(100 - 8760), Slope = 1 };
        var lateTest = VerdictTests.Ast(meanDifference: 100) with { Time = Hour(300), ErrorPercent = error };
        var findings = WithBaseline().Project([H.Abated]).Tested(calibration, lateTest).Result().Findings;
        Assert.Equal(
            blocks,
            findings.Any(finding => finding is { Code: "late-test-error-understated", Severity: Severity.Blocking })
        );
    }

    [Fact]
    public void A_function_that_makes_emissions_negative_blocks()
    {
        var calibration = new StatedCalibration
        {
            Time = Hour(0),
            Slope = 1,
            Intercept = -500,
        };
        var result = WithBaseline().Project([H.Abated]).Tested(calibration).Result();
        Assert.Contains(result.Findings, finding =>
            finding is { Code: "negative-emissions", Campaign: "P1", Severity: Severity.Blocking }
        );
    }

    [Fact]
    public void A_budget_supplies_UNC_when_the_plant_states_none()
    {
        // 3% in concentration and 4% in acid make 5%.
        UncertainQuantity exact = new(100);
        var budget = new UncertaintyBudget
        {
            ConcentrationPpm = new(100, [new("analyser", Standard: 3)]),
            AcidTonnesPerHour = new(100, [new("meter", Bound: 4 * Math.Sqrt(3))]),
            VelocityMetresPerSecond = exact,
            StackAreaM2 = exact,
            StackTemperatureC = exact,
            StackPressureKPa = exact,
        };
        Figures.Near(
            0.0095,
            WithBaseline()
                .Tested(new UncertaintyTest { Time = Hour(0), Budget = budget })
                .With(plant => plant with { UncertaintyPercent = null })
                .Result()
                .B()
                .EmissionFactor
        );
    }
}
