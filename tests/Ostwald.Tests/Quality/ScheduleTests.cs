using Ostwald.Contracts.Quality;
using Ostwald.Tests.Rules;
using static Ostwald.Tests.Quality.TestChecks;
using static Ostwald.Tests.Rules.TestPlant;

namespace Ostwald.Tests.Quality;

/// <summary>Whether an analyser has had the tests that it must. Projects start at hour 200.</summary>
public sealed class ScheduleTests
{
    private const int LeapYearHours = 366 * 24;

    [Theory]
    [InlineData(-1, false)]
    [InlineData(0, false)]
    [InlineData(1, true)]
    public void An_AST_is_overdue_a_year_after_the_last_test(int hoursLate, bool overdue)
    {
        var due = WithBaseline()
            .Tested(new StatedCalibration { Time = Hour(0), Slope = 1 })
            .Inputs()
            .Schedule(Time(LeapYearHours + hoursLate))
            .Analysers[0]
            .Due;
        Assert.Equal(
            (overdue, Time(LeapYearHours + (2 * 8760))),
            (due.Single(test => test.Type == "ast").Overdue, due.Single(test => test.Type == "qal2").Due)
        );
    }

    // The valid range ends at 264.
    // Weeks start on Monday 6 January, which is hour 120, and have 100 operating hours here.
    [Theory]
    [InlineData(1, 39, false)]
    [InlineData(1, 40, false)]
    [InlineData(1, 41, true)]
    [InlineData(5, 6, false)]
    [InlineData(6, 5, false)]
    [InlineData(6, 6, true)]
    public void A_new_QAL2_is_due_when_readings_leave_the_valid_range_too_often(int weeks, int outside, bool due)
    {
        H[] week = [.. new H(265).Times(outside), .. new H(264).Times(100 - outside), .. H.Off.Times(68)];
        var plant = new TestPlant()
            .Project([.. H.Off.Times(120), .. Enumerable.Repeat(week, weeks).SelectMany(hours => hours)])
            .Tested(VerdictTests.Qal2());
        Assert.Equal(
            due,
            plant.Inputs().Schedule(Time(2000)).Analysers[0].Due.Single(test => test.Type == "qal2").Overdue
        );
    }

    [Theory]
    [InlineData(4, true)]
    [InlineData(5, true)]
    [InlineData(6, false)]
    public void A_month_needs_95_percent_availability(int down, bool met) =>
        Assert.Equal(
            new MonthlyAvailability("2020-01", 100, 100 - down, 100 - down, met),
            new TestPlant()
                .Project([.. new H(N2o: null).Times(down), .. H.Abated.Times(100 - down)])
                .Inputs()
                .Schedule(Time(0))
                .Analysers[0]
                .Availability.Single()
        );

    [Theory]
    [InlineData(18.01, 745, true)]
    [InlineData(18, 744, true)]
    [InlineData(17.99, 743, false)]
    public void An_audit_needs_90_percent_production_and_a_month_since_the_last(double acid, int hoursLater, bool met)
    {
        var plant = WithBaseline("alberta-2009")
            .Project([new(Acid: acid), new()])
            .Tested(
                VerdictTests.Audit(0) with
                {
                    Time = Hour(200),
                },
                VerdictTests.Rata(1000, 0, 1) with
                {
                    Time = Hour(200 + hoursLater),
                }
            );
        var audits = plant.Inputs().Schedule(Time(0)).Analysers[0].Audits;
        Assert.Equal((met, met), (audits[0].ProductionMet, audits[1].MonthElapsed));
    }

    [Theory]
    [InlineData(336, true)]
    [InlineData(337, false)]
    public void Certification_needs_the_168_hours_with_drift_and_linearity_and_a_RATA_within_168_more(
        int rataHour,
        bool certified
    )
    {
        var plant = new TestPlant("alberta-2009").Tested(
            new OperationalTest { Start = Hour(0), Time = Hour(168) },
            Check(24, 0),
            VerdictTests.Audit(0) with
            {
                Time = Hour(48),
            },
            VerdictTests.Rata(1000, 0, 1) with
            {
                Time = Hour(rataHour),
            }
        );
        Assert.Equal(certified ? Time(rataHour) : null, plant.Inputs().Schedule(Time(400)).Analysers[0].Certified);
    }

    [Fact]
    public void A_day_without_its_check_is_a_missed_test() =>
        Assert.Contains(
            new TestPlant("alberta-2009")
                .Project(H.Abated.Times(96))
                .Tested(Check(7, 0), Check(55, 0))
                .Result()
                .Findings,
            finding =>
                finding is { Code: "qa-test-missed", Hours: [var day] } && (day.From, day.To) == (Time(24), Time(48))
        );
}
