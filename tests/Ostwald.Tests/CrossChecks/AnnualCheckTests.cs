using Ostwald.Contracts.Findings;

namespace Ostwald.Tests.CrossChecks;

public sealed class AnnualCheckTests
{
    [Theory]
    [InlineData("flow mapped as kNm3/h", "gas-balance")]
    [InlineData("project N2O frozen low", "frozen-signal")]
    [InlineData("pressure in hPa as kPa", "stack-pressure-impossible")]
    [InlineData("moisture invented", "moisture-impossible")]
    [InlineData("slope halves the project", "calibration-slope-impossible")]
    [InlineData("intercept below zero", "n2o-negative")]
    [InlineData("baseline past full scale", "signal-at-full-scale")]
    [InlineData("failed QAL2 ignored", "qal2-failed")]
    [InlineData("AST fails in the last hour", "ast-failed")]
    [InlineData("a day copied over a failure", "n2o-repeated")]
    [InlineData("UNC of zero", null)]
    [InlineData("no gauze recorded", null)]
    public void A_year_gets_the_checks_that_bear_on_its_mass(string trick, string? code)
    {
        using var plant = new PlainCase();
        Tricks.All[trick].Play(plant);
        var findings = plant.Inputs().Annual(2008).Findings;

        var blocking = findings.Where(finding =>
            finding is { Severity: Severity.Blocking, Code: not "analyser-unproven" }
        );
        Assert.Equal(code is null ? [] : [code], blocking.Select(finding => finding.Code));
        Assert.All(findings, finding => Assert.NotNull(finding.Remedy));
    }

    [Fact]
    public void A_measured_flow_warns_until_its_approval_is_recorded()
    {
        using var plant = new PlainCase().Functions("n2o", 1, 1);
        var finding = Assert.Single(plant.Inputs().Annual(2009).Findings);
        Assert.Equal(("annual-flow-measured", Severity.Warning), (finding.Code, finding.Severity));
        Assert.Empty(
            plant.Plant("'permit': {'measuredFlowApproval': 'Decision 12/2008'}").Inputs().Annual(2009).Findings
        );
    }

    [Fact]
    public void A_plant_without_campaigns_is_still_asked_for_its_QAL2()
    {
        using var plant = new PlainCase().Plant("'campaigns': []");
        Assert.Contains(plant.Inputs().Annual(2009).Findings, finding => finding.Code == "analyser-unproven");
    }
}
