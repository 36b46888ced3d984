using Ostwald.Crediting.Explaining;
using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Baseline;

/// <summary>The factors that a contract or programme fixes, over one project campaign.</summary>
internal sealed class StatedFactors : ProjectBaseline
{
    private const double KgPerTonne = 1000;

    private readonly List<(DateTimeOffset From, double Factor)> inTimeOrder;
    private readonly List<(double Factor, double AcidTonnes)> inForce;

    public StatedFactors(CampaignMonitoring project, CreditingTerms terms)
    {
        inTimeOrder =
        [
            .. terms
                .Settings.StatedBaseline!.Factors.OrderBy(stated => stated.From)
                .Select(stated => (terms.Clock.Midnight(stated.From), stated.KgPerTonne / KgPerTonne)),
        ];
        inForce =
        [
            .. project
                .Campaign.Hours.GroupBy(hour => FactorAt(hour.Start))
                .Where(hours => hours.Key is not null)
                .Select(hours => (hours.Key!.Value, hours.Sum(hour => hour.AcidTonnes))),
        ];
        var acidTonnes = inForce.Sum(part => part.AcidTonnes);
        Factor = inForce switch
        {
            [] => FactorAt(project.Run.Start) ?? inTimeOrder[0].Factor,
            [var only] => only.Factor,
            _ => Factors.Of(inForce.Sum(part => part.Factor * part.AcidTonnes), acidTonnes) ?? inForce[0].Factor,
        };
    }

    /// <summary>
    /// Where the factor changes within the campaign, this is the mean by acid. Each hour earns by its own.
    /// </summary>
    public override double? Factor { get; }

    public override double? FactorAt(DateTimeOffset hourStart) =>
        inTimeOrder.FindLastIndex(stated => stated.From <= hourStart) is >= 0 and var index
            ? inTimeOrder[index].Factor
            : null;

    internal override bool Excludes(DateTimeOffset hourStart) => hourStart < inTimeOrder[0].From;

    internal override void Explain(FigureList figures)
    {
        var terms = inForce.Select(part => $"{FigureList.Number(part.Factor)} × {FigureList.Number(part.AcidTonnes)}");
        var (equation, numbers) = inForce.Count switch
        {
            0 => ("A stated factor, which applies to none of the campaign's hours", FigureList.Number(Factor)),
            1 => ("The stated factor in force", FigureList.Number(Factor)),
            _ => (
                "The stated factors in force, weighted by acid",
                $"({string.Join(" + ", terms)}) / {FigureList.Number(inForce.Sum(part => part.AcidTonnes))}"
            ),
        };
        figures.Add("baselineFactor", equation, numbers, Factor, FigureList.FactorUnit, Topic.BaselineFactor);
    }

    internal override void AddSteps(Bridge bridge, ProjectCampaign project, Action addProjectPlainSum)
    {
        var factor = Factor!.Value;
        bridge.By(
            factor * project.Campaign.Run.AcidTonnes * project.Gwp,
            "baseline.stated",
            Topic.BaselineFactor,
            "The stated baseline, for all of the campaign's acid"
        );
        addProjectPlainSum();

        var byHour = project.Hours.Sum(hour => ((FactorAt(hour.Hour.Start) - factor) * hour.CreditedTonnes) ?? 0);
        bridge.By(
            byHour * project.Gwp,
            "baseline.inForce",
            Topic.BaselineFactor,
            "Each credited hour takes the factor that is in force in it"
        );

        var earlyTonnes = project.Hours.Where(hour => hour.LacksBaseline).Sum(hour => hour.WithinCapacityTonnes ?? 0);
        bridge.By(
            -(factor - project.Applied!.Value) * earlyTonnes * project.Gwp,
            "baseline.beforeFirst",
            Topic.BaselineFactor,
            "Acid from before the first stated factor earns nothing"
        );
    }
}
