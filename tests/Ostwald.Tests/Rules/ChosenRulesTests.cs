using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Explaining;
using Ostwald.Crediting.Mass;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Reductions;
using Ostwald.Crediting.Results;
using Ostwald.Envelopes;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Tests.Rules;

/// <summary>
/// A methodology with no baseline campaign and no filters, made of nothing but the three classes below.
/// </summary>
public sealed class ChosenRulesTests
{
    private static readonly DateTimeOffset SecondFactorFrom = new(2020, 1, 3, 2, 0, 0, TimeSpan.Zero);

    [Fact]
    public void Another_baseline_and_another_way_to_the_mass_need_no_other_change()
    {
        // 99 hours at 1 kg/t and one at 11, which a filter would drop: 2.2 t of N2O with 2,000 t of acid.
        var inputs = new TestPlant()
            .Project([.. H.Abated.Times(99), new H(N2o: 2200)])
            .With(plant => plant with { UncertaintyPercent = null })
            .Inputs();
        var quality = inputs.Assessor();
        var rules = new ChosenRules(new FixedBaselineRule(), (campaign, methodology) =>
            new PlainSum(campaign, methodology)
        );
        var ledger = new Ledger(
            quality.Operation,
            quality.Assess(),
            EnvelopeAssessor.AssessLimits(quality.Operation),
            rules
        );

        // Fifty hours at 5 kg/t and fifty at 3: (5 + 3 − 2.2) t × 300.
        var result = ledger.Result();
        Figures.Near(2.2, result.P().N2oTonnes);
        Figures.Near(1740, result.ReductionTonnesCo2e);

        // The test plant's round numbers fail these under any rules. Nothing asks for history, a baseline or UNC.
        Assert.Equal(
            ["analyser-unproven", "capacity-overstated", "frozen-signal", "gwp-unknown"],
            result.Findings.Where(one => one.Severity == Severity.Blocking).Select(one => one.Code).Distinct().Order()
        );

        var explanation = Equations.Explain(ledger, "P1");
        Figures.Near(1740, explanation.Bridge.Sum(step => step.Change));
        Figures.Near(1740, HourAccounts.OfCampaign(ledger, "P1").Sum(hour => hour.ReductionTonnesCo2e));
    }

    private sealed class FixedBaselineRule : IBaselineRule
    {
        public ProjectBaseline For(CampaignMonitoring project, CreditingTerms terms) => new FixedBaseline();

        public IEnumerable<Finding> FindingsOfPlant(Ledger ledger) => [];
    }

    private sealed class FixedBaseline : ProjectBaseline
    {
        public override double? Factor => 0.005;

        public override double? FactorAt(DateTimeOffset hourStart) => hourStart < SecondFactorFrom ? Factor : 0.003;

        internal override void Explain(FigureList figures) =>
            figures.Add("baselineFactor", "As stated", "", Factor, FigureList.FactorUnit, Topic.BaselineFactor);

        internal override void AddSteps(Bridge bridge, ProjectCampaign project, Action addProjectPlainSum)
        {
            var first = Factor!.Value * project.Campaign.Run.AcidTonnes;
            bridge.By(first * project.Gwp, "baseline.stated", Topic.BaselineFactor, "The first factor");
            addProjectPlainSum();
            var later = project.Hours.Sum(hour => (FactorAt(hour.Hour.Start) - Factor) * hour.CreditedTonnes);
            bridge.By(later!.Value * project.Gwp, "baseline.later", Topic.BaselineFactor, "The second factor");
        }
    }

    private sealed class PlainSum(MonitoredCampaign campaign, Methodology methodology) : CampaignMass
    {
        public override double? N2oTonnes => campaign.Hours.Sum(N2oTonnesOf);

        public override double? N2oTonnesOf(MonitoredHour hour) => hour.MeasuredN2oTonnes;

        internal override IReadOnlyList<BridgeStep> Bridge()
        {
            var bridge = new Bridge(methodology);
            bridge.To(N2oTonnes!.Value, "plainSum", Topic.Monitoring, "The plain sum");
            return bridge.Steps;
        }

        internal override void Explain(FigureList figures) =>
            figures.Add("n2oTonnes", "Σ c × v", "", N2oTonnes, "t", Topic.ProjectFactor);

        internal override HourUse ExplainHour(MonitoredHour hour, Envelope envelope, List<string> reasons) =>
            HourUse.Used;
    }
}
