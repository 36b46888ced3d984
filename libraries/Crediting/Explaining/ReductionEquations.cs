using Ostwald.Contracts.Json;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Methodologies;
using static Ostwald.Crediting.Explaining.FigureList;

namespace Ostwald.Crediting.Explaining;

/// <summary>The equations from a project campaign's factors to its reduction.</summary>
internal static class ReductionEquations
{
    public static void AddReduction(this FigureList figures, ProjectCampaign project)
    {
        project.Baseline.Explain(figures);
        figures.AddRegulations(project);
        figures.AddCreditedAcid(project);
        foreach (var (year, tonnes) in project.Vintages())
        {
            var hours = project.Hours.Where(hour => hour.Hour.Start.Year == year);
            figures.Add(
                $"vintages.{year}",
                $"ER of the hours in {year}",
                Terms(project, hours),
                tonnes,
                "t CO2e",
                Topic.Reductions
            );
        }

        figures.Add(
            "reductionTonnesCo2e",
            "ER = Σ (min(baseline factor, EF_reg) − EF_p) × credited acid × GWP",
            Terms(project, project.Hours),
            project.ReductionTonnesCo2e,
            "t CO2e",
            Topic.Reductions
        );
    }

    private static void AddRegulations(this FigureList figures, ProjectCampaign project)
    {
        foreach (var cap in project.Hours.Select(hour => hour.Cap).OfType<RegulatoryCap>().Distinct())
        {
            var regulation = cap.Regulation;
            figures.Add(
                $"regulation.{regulation.From:yyyy-MM-dd}",
                $"EF_reg from a {OstwaldJson.NameOf(regulation.Kind)} limit",
                $"limit {Number(regulation.Limit)}",
                cap.Factor,
                FactorUnit,
                Topic.Regulation
            );
        }
    }

    private static void AddCreditedAcid(this FigureList figures, ProjectCampaign project)
    {
        // Rounded to the gram, so that rounding error does not show as acid that earned nothing.
        var acidTonnes = project.Campaign.Run.AcidTonnes;
        var uncreditedTonnes = Zero.Unsigned(Math.Round(acidTonnes - project.CreditedAcidTonnes, 6));
        figures.Add(
            "creditedAcidTonnes",
            project.Hours.Any(hour => hour.LacksBaseline)
                ? "NAP − acid before the first stated factor, outside the crediting period or past capacity"
                : "NAP − acid outside the crediting period, past capacity or unsubstituted",
            $"{Number(acidTonnes)} − {Number(uncreditedTonnes)}",
            project.CreditedAcidTonnes,
            "t",
            Topic.Reductions
        );
    }

    // One term for each baseline that the hours have, since a regulation can change it within a campaign.
    private static string Terms(ProjectCampaign project, IEnumerable<CreditedHour> hours)
    {
        string Term(IGrouping<double?, CreditedHour> sameBaseline)
        {
            var avoided = $"({Number(sameBaseline.Key)} − {Number(project.Applied?.Value)})";
            var acid = Number(sameBaseline.Sum(hour => hour.CreditedTonnes));
            return $"{avoided} × {acid} × {Number(project.Gwp)}";
        }

        return string.Join(
            " + ",
            hours.Where(hour => !hour.LacksBaseline).GroupBy(project.BaselineOf).Select(Term).DefaultIfEmpty("0")
        );
    }
}
