using Ostwald.Contracts.Results;
using Ostwald.Crediting.Explaining;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Baseline;

/// <summary>The reference baseline campaign's factor, at one project campaign's length and for its gauze.</summary>
/// <param name="reference">Null when no baseline campaign is valid.</param>
/// <param name="ceiling">What a change of gauze lowers the factor to.</param>
internal sealed class MeasuredBaseline(
    CampaignMonitoring monitoring,
    BaselineCampaign? reference,
    GauzeCeiling? ceiling
) : ProjectBaseline
{
    /// <summary>The reference's own factor at this campaign's length.</summary>
    public BaselineFactor? Measured { get; } = reference?.FactorAt(LengthTonnesOf(monitoring));

    public GauzeCeiling? Ceiling => ceiling;

    public override double? Factor =>
        Measured?.Value is { } factor ? Math.Min(factor, ceiling?.Factor ?? factor) : null;

    public static MeasuredBaseline For(CampaignMonitoring project, CreditingTerms terms) =>
        new(project, terms.Reference, terms.Gauze?.CeilingFor(project.Run, LengthTonnesOf(project)));

    /// <summary>The same, as it would be with other hours in the reference.</summary>
    public MeasuredBaseline With(BaselineCampaign otherReference) => new(monitoring, otherReference, ceiling);

    internal override void Explain(FigureList figures)
    {
        if (reference is not null && Measured is not null)
        {
            var normalLength = FigureList.Number(monitoring.Terms.Envelope.NormalCampaignLengthTonnes);
            var shorter = $"min({normalLength}, {FigureList.Number(monitoring.Run.AcidTonnes)})";
            figures.Add(
                "baseline.lengthTonnes",
                "L = min(CL_normal, NAP)",
                shorter,
                Measured.LengthTonnes,
                "t",
                Topic.CampaignLength
            );
            figures.AddBaselineFactor(reference, Measured, prefix: "baseline.");
        }

        var equation = "EF_BL, as the gauze is unchanged";
        var numbers = FigureList.Number(Measured?.Value);
        if (ceiling is not null)
        {
            equation = $"min(EF_BL, {ceiling.Reason})";
            numbers = $"min({numbers}, {FigureList.Number(ceiling.Factor)})";
        }

        figures.Add("baselineFactor", equation, numbers, Factor, FigureList.FactorUnit, Topic.Gauze);
    }

    // A campaign that has a reduction has a reference with emissions and UNC.
    internal override void AddSteps(Bridge bridge, ProjectCampaign project, Action addProjectPlainSum)
    {
        var emissions = Measured!.Emissions!;
        var acidTonnes = monitoring.Run.AcidTonnes;
        var steps = MassBridge.Of(reference!.Campaign, emissions, monitoring.Terms.Methodology);
        AddMass(steps.Take(1));
        addProjectPlainSum();
        AddMass(steps.Skip(1));

        var uncertaintyPercent = reference.UncertaintyPercent!.Value;
        var deduction = $"UNC of {uncertaintyPercent:0.###}% is deducted from the baseline";
        bridge.By(
            Scaled(-uncertaintyPercent / 100 * emissions.N2oTonnes),
            "baseline.uncertainty",
            Topic.BaselineFactor,
            deduction
        );

        var gauze = ceiling is null
            ? "The gauze's composition lowers nothing"
            : $"The baseline factor is at most {ceiling.Reason}";
        bridge.By(
            (Factor!.Value - Measured.Value!.Value) * acidTonnes * project.Gwp,
            "baseline.gauze",
            Topic.Gauze,
            gauze
        );

        void AddMass(IEnumerable<BridgeStep> some)
        {
            foreach (var step in some)
            {
                bridge.Borrow(step, Scaled(step.Change), "baseline", $"Baseline {reference.Id}, scaled to this acid");
            }
        }

        // Tonnes of the baseline's N2O, as the t CO2e that the project campaign's acid would have given.
        double Scaled(double n2oTonnes) => n2oTonnes / reference.AcidTonnes * acidTonnes * project.Gwp;
    }

    // AM0034, Campaign length: the baseline is cut to the shorter of this campaign and a normal one.
    private static double LengthTonnesOf(CampaignMonitoring project) =>
        Math.Min(project.Terms.Envelope.NormalCampaignLengthTonnes ?? double.MaxValue, project.Run.AcidTonnes);
}
