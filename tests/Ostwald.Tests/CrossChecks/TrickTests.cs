using CsCheck;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Results;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Tests.CrossChecks;

public sealed class TrickTests
{
    private const string NoQualityRecord = "analyser-unproven";

    public static TheoryData<string> Names => [.. Tricks.All.Keys];

    [Theory]
    [InlineData("am0034-v2")]
    [InlineData("am0034-v3.4")]
    [InlineData("am0034-v5")]
    [InlineData("alberta-2008-draft")]
    [InlineData("alberta-2009")]
    public void The_plain_case_blocks_only_for_its_missing_QA_record(string methodology)
    {
        using var plant = new PlainCase().Plant($"'methodology': '{methodology}'");
        var blocking = plant.Result().Findings.Where(finding => finding.Severity == Severity.Blocking);
        Assert.Equal(NoQualityRecord, Assert.Single(blocking).Code);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_trick_gains_just_the_blocks_that_name_its_cause(string name)
    {
        var trick = Tricks.All[name];
        using var plant = new PlainCase();
        trick.Play(plant);
        var result = plant.Result();

        var gained = Gained(result.Findings);
        var expected = trick.Codes.Split(' ');
        Assert.Equal(expected.Order(), gained.Select(finding => finding.Code).Order());
        Assert.Contains(
            trick.Cause,
            gained.Single(finding => finding.Code == expected[0]).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(result.Campaigns.OfType<ProjectResult>(), project =>
            BlockingFindings.Of(result, project).Any(finding => finding.Code == expected[0])
        );
        Assert.All(result.Findings, finding => Assert.False(string.IsNullOrEmpty(finding.Remedy), finding.Code));
        Assert.All(result.Findings.Where(finding => !finding.IsOfWholePlant()), finding =>
            Assert.Matches(@"Dates: 200\d-\d\d-\d\d", finding.Message)
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Version_1_of_the_rules_gives_the_same_figures_and_no_cross_check(string name)
    {
        using var plant = new PlainCase();
        Tricks.All[name].Play(plant);
        var inputs = plant.Inputs();
        var first = inputs.Calculate(RulesCatalogue.Released.Select(inputs.Plant.Methodology, "1")).Result();

        Assert.Equal(inputs.Calculate().ReductionTonnesCo2e, first.ReductionTonnesCo2e);
        Assert.DoesNotContain(first.Findings, finding => CrossCheck.Raised(finding) || finding.Remedy is not null);
        Assert.All(first.Campaigns, campaign => Assert.Null(campaign.Reconciliation));
    }

    [Fact]
    public void Any_one_meter_that_is_15_percent_out_in_any_one_campaign_blocks_what_rests_on_it()
    {
        string[] campaigns = ["B1", "P1", "P2", "P3"];
        int[] columns = [PlainCase.Flow, PlainCase.Acid, PlainCase.Ammonia];
        var factors = Gen.OneOf(Gen.Double[0, 0.85], Gen.Double[1.15, 2], Gen.Double[2, 1000]);
        foreach (var (campaign, column) in campaigns.SelectMany(_ => columns, (campaign, column) => (campaign, column)))
        {
            Array.ForEach([0, 0.85, 1.15], factor => AssertBlocks(campaign, column, factor));
            factors.Holds(factor => AssertBlocks(campaign, column, factor), times: 12);
        }
    }

    [Fact]
    public void A_fault_in_some_project_campaigns_blocks_no_other()
    {
        using var plant = new PlainCase().Functions("n2o", 1, 1).Scale("P2 P3", PlainCase.Acid, 1.45);
        var result = plant.Result();

        var finding = Assert.Single(Gained(result.Findings));
        Assert.Equal(["P2", "P3"], finding.Campaigns!);
        Assert.Empty(BlockingFindings.Of(result, result.Campaign("P1")));
        Assert.Equal([finding], BlockingFindings.Of(result, result.Campaign("P3")));
    }

    [Theory]
    [InlineData("project acid 45% high")]
    [InlineData("baseline flow 8% high")]
    [InlineData("baseline acid 20% low")]
    [InlineData("GWP of 320")]
    public void The_tonnes_at_stake_are_about_what_the_trick_gains(string name)
    {
        using var plant = new PlainCase().Plant("'designCapacityTonnesPerYear': 280000");
        var honest = plant.Result();
        Tricks.All[name].Play(plant);
        var gamed = plant.Result();

        var gain = gamed.ReductionTonnesCo2e!.Value - honest.ReductionTonnesCo2e!.Value;
        Assert.InRange(Assert.Single(Gained(gamed.Findings)).TonnesCo2eAtStake!.Value / gain, 0.85, 1.15);
    }

    private static List<Finding> Gained(IEnumerable<Finding> findings) =>
        [.. findings.Where(finding => finding.Severity == Severity.Blocking && finding.Code != NoQualityRecord)];

    private static void AssertBlocks(string campaign, int column, double factor)
    {
        using var plant = new PlainCase().Scale(campaign, column, factor);
        var result = plant.Result();
        foreach (var id in campaign == "B1" ? PlainCase.Projects.Split(' ') : [campaign])
        {
            var blocks = Gained(BlockingFindings.Of(result, result.Campaign(id)));
            Assert.True(blocks.Count > 0, $"Column {column} of {campaign} times {factor} does not block {id}.");
        }
    }
}
