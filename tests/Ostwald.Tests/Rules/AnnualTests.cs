using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;

namespace Ostwald.Tests.Rules;

public sealed class AnnualTests
{
    [Fact]
    public void A_missing_concentration_is_the_mean_plus_two_deviations()
    {
        var annual = new TestPlant().Project([new(1000), new(2000), new(3000), new(N2o: null)]).Inputs().Annual(2020);
        Assert.Equal(
            (4, 1, 1.0, 265),
            (annual.OperatingHours, annual.SubstitutedHours, annual.N2oTonnes, annual.Co2eTonnes)
        );
    }

    [Fact]
    public void Flow_comes_from_the_air_balance_before_it_is_substituted()
    {
        var annual = new TestPlant()
            .Project([new(Flow: null) { Others = [(Channel.AirFlow, 96_000), (Channel.Oxygen, 4)] }])
            .Inputs()
            .Annual(2020);
        Assert.Equal((0, 0.158), (annual.SubstitutedHours, annual.N2oTonnes));
    }

    [Fact]
    public void Half_a_tonne_rounds_up() =>
        Assert.Equal(27, new TestPlant().Project([new(1000)]).Inputs().Annual(2020).Co2eTonnes);

    [Fact]
    public void A_plant_without_campaigns_is_one_campaign_and_an_idle_hour_with_flow_counts()
    {
        var annual = new TestPlant()
            .Project([new(), new(Temperature: 100), H.Off])
            .With(plant => plant with { Campaigns = [] })
            .Inputs()
            .Annual(2020);
        Assert.Equal((2, 0.4), (annual.OperatingHours, annual.N2oTonnes));
    }

    [Theory]
    [InlineData(120, 0)]
    [InlineData(121, 1)]
    public void An_outage_of_over_five_days_is_reported(int hours, int outages) =>
        Assert.Equal(
            outages,
            new TestPlant().Project([new(), .. new H(Flow: null).Times(hours)]).Inputs().Annual(2020).Outages.Count
        );

    [Theory]
    [InlineData(2.5, UncertaintyKind.Combined, 3)]
    [InlineData(5.8, UncertaintyKind.Expanded, 2)]
    [InlineData(4.52, UncertaintyKind.Combined, 1)]
    [InlineData(10.1, UncertaintyKind.Expanded, null)]
    public void The_tier_goes_by_the_expanded_uncertainty(double percent, UncertaintyKind kind, int? tier) =>
        Assert.Equal(
            tier,
            new TestPlant()
                .Project([new()])
                .With(plant => plant with { UncertaintyPercent = percent, UncertaintyKind = kind })
                .Inputs()
                .Annual(2020)
                .Tier
        );

    [Fact]
    public void A_year_without_readings_is_undefined_and_not_zero()
    {
        var annual = new TestPlant().Project([new()]).Inputs().Annual(2019);
        Assert.Equal((null, "annual-undefined"), (annual.N2oTonnes, Assert.Single(annual.Findings).Code));
    }
}
