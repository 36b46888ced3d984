using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;

namespace Ostwald.Tests.Rules;

public sealed class FactorTests
{
    [Theory]
    [InlineData("am0034-v3.4", 200)]
    [InlineData("am0034-v5", 250)]
    public void Only_version_5_weights_concentration_by_flow(string methodology, double mean) =>
        Figures.Near(
            mean,
            TestPlant
                .WithBaseline(methodology)
                .Project([new(100, 10_000), new(300, 30_000)])
                .Result()
                .P()
                .MeanConcentrationMgPerNm3
        );

    [Fact]
    public void The_outlier_filter_makes_one_pass_and_a_dropped_hour_still_counts_at_the_mean()
    {
        var project = TestPlant
            .WithBaseline()
            .Project([.. H.Abated.Times(19), new(N2o: 300), new(N2o: 9000)])
            .Result()
            .P();
        Figures.Near(205, project.MeanConcentrationMgPerNm3);
        Figures.Near(21 * 0.0205, project.N2oTonnes);
    }

    [Fact]
    public void A_short_project_cuts_the_baselines_concentrations_and_not_its_flows()
    {
        var plant = new TestPlant()
            .Historic(new H().Times(4))
            .Baseline([.. new H(1000, 80_000).Times(2), .. new H(3000, 120_000).Times(2)])
            .Project(H.Abated.Times(2));
        Figures.Near(
            0.005 * 0.95,
            plant.With(settings => settings with { UncertaintyPercent = 5 }).Result().P().BaselineFactor
        );
    }

    [Fact]
    public void Baseline_downtime_under_AM0034_is_the_latest_hour_but_at_most_four_and_a_half_kilograms_a_tonne()
    {
        // 0.09 t with nothing before it; 0.09 t in place of 0.2; and 0.02 t, keeping the flow that was measured.
        var baseline = new TestPlant()
            .Historic(new H().Times(9))
            .Baseline([new(N2o: null), new(), new(N2o: null), new(N2o: null, Flow: 10_000)])
            .Result()
            .B();
        Figures.Near(0.09 + 0.2 + 0.09 + 0.02, baseline.N2oTonnes);
    }

    [Fact]
    public void A_baselines_substitute_is_never_above_its_mean_hour() =>
        Figures.Near(
            3 * 0.05,
            new TestPlant()
                .Historic(new H().Times(9))
                .Baseline([new(N2o: 500), new(N2o: 3000, Ammonia: 9), new(N2o: null)])
                .Result()
                .B()
                .N2oTonnes
        );

    [Fact]
    public void Project_downtime_under_AM0034_is_the_highest_value_before_filtering() =>
        Figures.Near(
            (21 * 0.02) + 0.9,
            TestPlant
                .WithBaseline()
                .Project([.. H.Abated.Times(20), new(N2o: 9000), new(N2o: null)])
                .Result()
                .P()
                .N2oTonnes
        );

    [Fact]
    public void Alberta_substitutes_120_hours_of_an_episode_and_of_a_month()
    {
        var down = new H(N2o: null);
        var project = TestPlant
            .WithBaseline("alberta-2009")
            .Project([down, H.Abated, .. down.Times(125), H.Abated, .. down.Times(10)])
            .Result()
            .P();
        Assert.Equal((136, 16), (project.DowntimeHours, project.UnsubstitutedHours));
        Figures.Near(0.001, project.EmissionFactor);
        Figures.Near(122 * 20, project.CreditedAcidTonnes);
    }

    [Theory]
    [InlineData("alberta-2008-draft", (2 * 0.04) + 0.04)]
    [InlineData("alberta-2009", 3 * 0.02)]
    public void Only_the_2009_protocol_keeps_hours_outside_the_envelope_from_means_and_substitutes(
        string methodology,
        double tonnes
    ) =>
        Figures.Near(
            tonnes,
            TestPlant
                .WithBaseline(methodology)
                .Project([H.Abated, new(N2o: 600, Ammonia: 9), new(N2o: null)])
                .Result()
                .P()
                .N2oTonnes
        );

    [Fact]
    public void The_draft_deducts_uncertainty_from_the_project_and_says_what_that_is_worth()
    {
        var result = TestPlant
            .WithBaseline("alberta-2008-draft")
            .Project(H.Abated.Times(100))
            .With(plant => plant with { UncertaintyPercent = 10 })
            .Result();
        Figures.Near(0.0009, result.P().AppliedFactor);
        Figures.Near(0.0001 * 2000 * 300, result.Finding("uncertainty-favours-project").TonnesCo2eAtStake);
        Figures.Near(101_325, result.P().AtReferenceConditions!.MeanFlowM3PerHour);
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 0)]
    public void A_backup_analyser_counts_as_measured_only_once_certified(bool certified, int downtime)
    {
        var plant = TestPlant
            .WithBaseline()
            .Project([
                H.Abated,
                new(N2o: null) { Others = [(Channel.BackupN2o, 200)] },
                new(N2o: null) { Others = [(Channel.ReferenceN2o, 200)] },
            ]);
        plant.Analysers.Add(
            new Analyser
            {
                Id = "spare",
                Channel = Channel.BackupN2o,
                Installed = TestPlant.Hour(0),
                Certified = TestPlant.Hour(certified ? 201 : 202),
            }
        );
        Assert.Equal(downtime, plant.Result().P().DowntimeHours);
    }

    [Theory]
    [InlineData(null, 0.0045)]
    [InlineData("Common practice", 0.010)]
    public void A_baseline_on_a_new_gauze_needs_a_justification(string? justification, double factor)
    {
        var gauze = TestPlant.Palladium with { Justification = justification };
        var result = new TestPlant()
            .Historic(new H().Times(9))
            .Baseline(new H().Times(9), campaign => campaign with { Gauze = gauze })
            .Project(H.Abated.Times(9), campaign => campaign with { Gauze = gauze })
            .Result();
        Figures.Near(factor, result.P().BaselineFactor);
        Assert.Equal(justification is not null, result.Findings.Any(finding => finding.Code == "gauze-justified"));
    }

    [Theory]
    [InlineData(2000, null, 0.0045)]
    [InlineData(600, null, 0.003)]
    [InlineData(2000, 1600.0, 0.008)]
    [InlineData(2000, 2400.0, 0.010)]
    public void A_project_on_a_new_gauze_gets_the_lower_of_the_baselines_or_the_default(
        double reference,
        double? repeated,
        double factor
    )
    {
        var plant = new TestPlant()
            .Historic(new H().Times(9))
            .Baseline(new H(reference).Times(9))
            .Project(H.Abated.Times(9), campaign => campaign with { Gauze = TestPlant.Palladium });
        if (repeated is not null)
        {
            plant.Baseline(new H(repeated).Times(9), campaign => campaign with { Gauze = TestPlant.Palladium });
        }

        Figures.Near(factor, plant.Result().P().BaselineFactor);
    }

    [Theory]
    [InlineData("am0034-v5", 0.021 / 11)]
    [InlineData("alberta-2009", 0.001)]
    public void The_eleventh_campaign_is_raised_to_the_lowest_of_the_first_ten(string methodology, double applied)
    {
        var plant = TestPlant.WithBaseline(methodology);
        foreach (var concentration in new[] { 200, 600, 400, 400, 400, 400, 400, 400, 400, 400, 20 })
        {
            plant.Project([new(concentration)]);
        }

        var result = plant.Result();
        Figures.Near(0.0001, result.P(11).EmissionFactor);
        Figures.Near(applied, result.P(11).AppliedFactor);
        Figures.Near(0.003, result.P(2).AppliedFactor);
    }

    [Fact]
    public void Campaigns_without_a_factor_or_before_crediting_do_not_enter_the_moving_average()
    {
        var result = TestPlant
            .WithBaseline()
            .Project(new H().Times(16))
            .Project([new(N2o: null)])
            .Project([H.Abated])
            .With(plant => plant with { CreditingStart = new DateOnly(2020, 1, 10) })
            .Result();
        Assert.Equal((0, null), (result.P(1).ReductionTonnesCo2e, result.P(2).ReductionTonnesCo2e));
        Figures.Near(0.001, result.P(3).MovingAverageFactor);
        Figures.Near(54, result.ReductionTonnesCo2e);
    }
}
