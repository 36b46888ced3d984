using Ostwald.Contracts.Envelopes;
using Ostwald.Envelopes.Conditions;

namespace Ostwald.Tests.Rules;

public sealed class EnvelopeTests
{
    [Fact]
    public void Ranges_are_interpolated_percentiles_and_ammonia_is_the_maximum()
    {
        var envelope = new TestPlant()
            .Historic([.. Enumerable.Range(0, 11).Select(step => new H(Temperature: 880 + step, Ammonia: 5 + step))])
            .Result()
            .Envelope;
        Assert.Equal(
            (new PermittedRange(880.25, 889.75), new PermittedRange(Max: 15)),
            (envelope.OxidationTemperatureC, envelope.AmmoniaFlowTonnesPerHour)
        );
    }

    [Fact]
    public void An_abnormal_campaign_is_left_out_before_the_last_five_are_taken()
    {
        var plant = new TestPlant();
        foreach (var hours in new[] { 99, 10, 20, 20, 20, 20 })
        {
            plant.Historic(new H().Times(hours));
        }

        var result = plant.Historic(new H().Times(1), campaign => campaign with { Abnormal = true }).Result();
        Assert.Equal(18 * 20, result.Envelope.NormalCampaignLengthTonnes);
        result.Blocks("abnormal-campaign");
        result.Lacks("unusual-campaign-length");
    }

    [Fact]
    public void A_campaign_over_half_away_from_the_others_median_raises_a_finding() =>
        Assert.Equal(
            "H4",
            new TestPlant()
                .Historic(new H().Times(20))
                .Historic(new H().Times(20))
                .Historic(new H().Times(20))
                .Historic(new H().Times(9))
                .Result()
                .Finding("unusual-campaign-length")
                .Campaign
        );

    [Fact]
    public void A_declared_limit_stands_in_only_where_history_gives_none()
    {
        var declared = new Envelope
        {
            OxidationTemperatureC = new(1, 2),
            OxidationPressureKPa = new(300, 400),
            Source = "Manual",
        };
        var result = TestPlant.WithBaseline().With(plant => plant with { DeclaredLimits = declared }).Result();
        Assert.Equal(
            (new PermittedRange(890, 890), new PermittedRange(300, 400)),
            (result.Envelope.OxidationTemperatureC, result.Envelope.OxidationPressureKPa)
        );
        Assert.Equal(100, result.B().HoursOutsideEnvelope);
        Assert.Contains("ratio", result.Finding("limit-missing").Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(890, false)]
    [InlineData(889.9, true)]
    public void Limits_outside_the_specification_block(double specifiedMax, bool blocks) =>
        Assert.Equal(
            blocks,
            TestPlant
                .WithBaseline()
                .With(plant => plant with { Specification = new() { OxidationTemperatureC = new(850, specifiedMax) } })
                .Result()
                .Findings.Any(finding => finding.Code == "limit-outside-specification")
        );

    // Both samples have a variance of 5/3, so t = shift / √(5/6) on 6 degrees of freedom, whose 97.5% point is
    // 2.446912.
    [Theory]
    [InlineData(2.2336, false)]
    [InlineData(2.2338, true)]
    public void Welchs_test_tells_a_shifted_baseline_at_95_percent(double shift, bool differs)
    {
        var test = Representativeness.Welch("", [1, 2, 3, 4], [1 + shift, 2 + shift, 3 + shift, 4 + shift]);
        Figures.Near(2.44691185114497, test.CriticalT, 1e-8);
        Assert.Equal(differs, test.Differs);
    }

    [Fact]
    public void A_rejected_baseline_gives_way_to_its_repeat()
    {
        TestPlant Plant(bool rejected) =>
            new TestPlant()
                .Historic(new H().Times(96))
                .Baseline(new H(N2o: 3000, Ammonia: 5).Times(96), campaign => campaign with { Rejected = rejected })
                .Baseline(new H().Times(96))
                .Project(H.Abated.Times(96));
        var before = Plant(false).Result();
        var after = Plant(true).Result();
        before.Blocks("baseline-not-representative");
        Figures.Near(0.015, before.P().BaselineFactor);
        after.Lacks("baseline-not-representative");
        Figures.Near(0.010, after.P().BaselineFactor);
    }

    [Theory]
    [InlineData(5, true)]
    [InlineData(6, false)]
    public void A_baseline_is_invalid_when_over_half_its_hours_are_outside(int outside, bool valid) =>
        Assert.Equal(
            valid,
            new TestPlant()
                .Historic(new H().Times(10))
                .Baseline([.. new H(Ammonia: 7).Times(outside), .. new H().Times(10 - outside)])
                .Result()
                .B()
                .Valid
        );

    [Fact]
    public void An_open_baseline_says_how_near_its_limit_it_is_and_lists_its_excursions()
    {
        var plant = new TestPlant()
            .Historic(new H().Times(10))
            .Baseline([.. new H().Times(6), .. new H(Ammonia: 7).Times(3), new(Temperature: 850)], campaign =>
                campaign with
                {
                    Open = true,
                }
            );
        var conditions = plant.Inputs().Calculate().Conditions.Campaigns[0];
        Assert.Equal((40, 2), (conditions.OutsidePercent, conditions.HoursLeftOutside));
        Assert.Equal(["ammonia flow high", "oxidation temperature low"], Assert.Single(conditions.Excursions).Causes);
        Assert.Equal("B1", plant.Result().Finding("baseline-near-limit").Campaign);
    }
}
