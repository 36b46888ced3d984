namespace Ostwald.Tests.Rules;

/// <summary>Findings about a campaign's own hours and figures.</summary>
public sealed class FindingTests
{
    [Theory]
    [InlineData("no-valid-baseline")]
    [InlineData("empty-sample")]
    [InlineData("no-acid")]
    [InlineData("no-operating-hours")]
    [InlineData("uncertainty-missing")]
    public void An_undefined_figure_is_null_with_a_blocking_finding(string code)
    {
        var plant = code switch
        {
            "no-valid-baseline" => new TestPlant().Project([H.Abated]),
            "empty-sample" => TestPlant.WithBaseline().Project([new(Flow: null)]),
            "no-acid" => TestPlant.WithBaseline().Project([new(Acid: 0)]),
            "no-operating-hours" => TestPlant.WithBaseline().Project([H.Blank]),
            _ => TestPlant
                .WithBaseline()
                .Project([H.Abated])
                .With(settings => settings with { UncertaintyPercent = null }),
        };
        var result = plant.Result();
        Assert.Equal((null, null), (result.P().ReductionTonnesCo2e, result.ReductionTonnesCo2e));
        result.Blocks(code);
    }

    [Theory]
    [InlineData(5, false)]
    [InlineData(6, true)]
    public void A_signal_that_stands_still_for_six_hours_is_frozen(int hours, bool frozen) =>
        Assert.Equal(
            frozen,
            new TestPlant()
                .Project([
                    .. Enumerable.Range(0, 20).Select(hour => new H(hour < hours ? 200 : 200 + hour, 100_000 + hour)),
                ])
                .Result()
                .Findings.Any(finding => finding.Code == "frozen-signal")
        );

    [Fact]
    public void A_baseline_cut_from_a_running_plant_is_not_a_whole_campaign()
    {
        Assert.Contains(
            "ran through its start",
            TestPlant.WithBaseline().Result().Finding("baseline-not-whole-campaign").Message,
            StringComparison.Ordinal
        );
        new TestPlant()
            .Historic([.. new H().Times(9), H.Off])
            .Baseline(new H().Times(9))
            .Result()
            .Lacks("baseline-not-whole-campaign");
    }
}
