using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Time;

namespace Ostwald.Tests.Rules;

public sealed class OperationTests
{
    [Theory]
    [InlineData(800, 1)]
    [InlineData(799.9999999, 1)]
    [InlineData(799.999, 0)]
    public void An_hour_operates_when_it_reaches_the_operating_temperature(double temperature, int hours) =>
        Assert.Equal(
            hours,
            new TestPlant().Historic([new(Temperature: temperature)]).Result().Campaigns[0].OperatingHours
        );

    [Fact]
    public void An_hour_without_a_temperature_needs_both_neighbours_except_in_a_project()
    {
        H[] hours =
        [
            new(Temperature: null),
            new(),
            new(Temperature: null),
            new(),
            new(Temperature: null),
            H.Off,
            new(Temperature: null),
        ];
        var result = new TestPlant().Historic(hours).Project(hours).Result();
        Assert.Equal([4, 5], result.Campaigns.Select(campaign => campaign.OperatingHours));
    }

    [Fact]
    public void A_logged_day_is_spread_over_its_operating_hours_in_both_campaigns_at_full_strength()
    {
        var plant = new TestPlant().Historic([.. new H().Times(6), .. H.Off.Times(4)]).Historic(new H().Times(20));
        plant.Production.AddRange([new(new DateOnly(2020, 1, 1), 1000, 60), new(new DateOnly(2020, 2, 1), 500)]);
        var result = plant.Result();
        Assert.Equal([6 * 30, (14 * 30) + (6 * 20)], result.Campaigns.Select(campaign => campaign.AcidTonnes));
        result.Blocks("production-without-operation");
    }

    [Theory]
    [InlineData("am0034-v5", null, "Note")]
    [InlineData("alberta-2009", null, "Blocking")]
    [InlineData("alberta-2009", "No meter fits", "Note")]
    public void Acid_comes_from_ammonia_where_nothing_else_gives_it(
        string methodology,
        string? justification,
        string severity
    )
    {
        var result = new TestPlant(methodology)
            .Historic([new(Acid: null, Ammonia: 17), new()])
            .With(plant => plant with { AmmoniaBalance = new(90, justification) })
            .Result();
        Figures.Near(56.7 + 20, result.Campaigns[0].AcidTonnes);
        Assert.Equal(severity, $"{result.Finding("acid-from-ammonia").Severity}");
    }

    [Fact]
    public void An_hour_without_production_is_left_out_of_a_baseline_and_counts_as_no_acid_in_a_project()
    {
        var result = new TestPlant()
            .Historic(new H().Times(10))
            .Baseline([new(), new(N2o: 9000, Acid: null)])
            .Project([H.Abated, H.Abated with { Acid = null }])
            .Result();
        Assert.Equal((1, 2), (result.B().OperatingHours, result.P().OperatingHours));
        Figures.Near(0.010, result.B().EmissionFactor);
        Figures.Near(0.002, result.P().EmissionFactor);
        result.Blocks("production-missing");
    }

    [Fact]
    public void An_open_campaign_stops_at_its_latest_reading_and_is_provisional()
    {
        var project = TestPlant
            .WithBaseline()
            .Project(H.Abated.Times(10), campaign => campaign with { End = TestPlant.Hour(900), Open = true })
            .Result()
            .P();
        Assert.Equal((10, 0, true), (project.OperatingHours, project.DowntimeHours, project.Provisional));
    }

    [Theory]
    [InlineData("Europe/Warsaw", "2024-03-31", 23, 0)]
    [InlineData("Europe/Warsaw", "2024-10-27", 25, 0)]
    [InlineData("Asia/Kolkata", "2024-10-27", 24, 30)]
    public void Hours_are_the_plants_clock_hours(string zone, string day, int hours, int utcMinute)
    {
        var clock = PlantClock.For(zone);
        var date = DateOnly.ParseExact(day, "yyyy-MM-dd");
        var starts = clock.Hours(clock.Midnight(date), clock.Midnight(date.AddDays(1))).ToList();
        Assert.Equal(hours, starts.Count);
        Assert.All(starts, start => Assert.Equal(utcMinute, start.UtcDateTime.Minute));
    }

    [Theory]
    [InlineData("am0034-v5", null, 7, false)]
    [InlineData("am0034-v5", null, 8, true)]
    [InlineData("alberta-2009", null, 8, false)]
    [InlineData("alberta-2009", null, 9, true)]
    [InlineData("alberta-2009", 0.5, 6, true)]
    public void A_mean_needs_its_share_of_twelve_readings(
        string methodology,
        double? share,
        int readings,
        bool isMeasured
    )
    {
        var inputs = new TestPlant(methodology)
            .Project([H.Abated])
            .With(plant => plant with { ValidHourShare = share })
            .Inputs();
        inputs.Readings.Hours.Single().Counts[(int)Channel.N2o] = readings;
        var rates = inputs.Readings.Channels.ToDictionary(
            rate => rate.Key,
            rate => rate.Key == Channel.N2o ? new ChannelRate(12) : rate.Value
        );
        var withRates = inputs with { Readings = inputs.Readings with { Channels = rates } };
        Assert.Equal(isMeasured, withRates.Calculate().Monitored[0].Hours[0].IsMeasured);
    }

    [Fact]
    public void Records_that_admit_a_problem_block_until_a_later_one_mends_it()
    {
        PlantRecord[] admitted =
        [
            new ApplicabilityRecord(TestPlant.Hour(0), "no-nscr", false, "Drawing 7"),
            new BaselineScenarioRecord(TestPlant.Hour(0), "Venting", true, "Study"),
            new NoxRuleRecord(TestPlant.Hour(1), "A new limit"),
            new DeviationRecord(TestPlant.Hour(1), "D1", "Another meter"),
        ];
        PlantRecord[] mended =
        [
            new ApplicabilityRecord(TestPlant.Hour(2), "no-nscr", true, "Drawing 8"),
            new BaselineScenarioRecord(TestPlant.Hour(2), "Venting", true, "Second study"),
            new DeviationRecord(TestPlant.Hour(2), "D1", "Another meter", Approval: "Letter 12"),
        ];
        string[] codes = ["applicability-not-met", "reassessment-due", "deviation-not-approved"];
        var before = TestPlant.WithBaseline().With(plant => plant with { Records = admitted }).Result();
        var after = TestPlant.WithBaseline().With(plant => plant with { Records = [.. mended, .. admitted] }).Result();
        Assert.All(codes, before.Blocks);
        Assert.All(codes, after.Lacks);
    }

    [Theory]
    [InlineData("am0034-v2", true)]
    [InlineData("am0034-v3.4", false)]
    public void Only_version_2_asks_that_no_abatement_is_installed(string methodology, bool asks) =>
        Assert.Equal(
            asks,
            new TestPlant(methodology)
                .Result()
                .Finding("applicability-unproven")
                .Message.Contains("no-abatement-installed", StringComparison.Ordinal)
        );
}
