using Ostwald.Contracts.Json;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Methodologies;
using static Ostwald.Crediting.Explaining.FigureList;

namespace Ostwald.Crediting.Explaining;

/// <summary>The equations from a project campaign's factors to its reduction.</summary>
internal static class ReductionEquations
{
    public static void AddReduction(this FigureList figures, Ledger ledger, ProjectCampaign project)
    {
        figures.AddReference(ledger, project);
        figures.AddGauzeCeiling(project);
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

    private static void AddReference(this FigureList figures, Ledger ledger, ProjectCampaign project)
    {
        if (ledger.Reference is not { } reference || project.Reference is not { } factor)
        {
            return;
        }

        var normalLength = Number(ledger.Envelope.NormalCampaignLengthTonnes);
        figures.Add(
            "baseline.lengthTonnes",
            "L = min(CL_normal, NAP)",
            $"min({normalLength}, {Number(project.Campaign.Run.AcidTonnes)})",
            factor.LengthTonnes,
            "t",
            Topic.CampaignLength
        );
        figures.AddBaselineFactor(reference, factor, prefix: "baseline.");
    }

    private static void AddGauzeCeiling(this FigureList figures, ProjectCampaign project)
    {
        var equation = "EF_BL, as the gauze is unchanged";
        var numbers = Number(project.Reference?.Value);
        if (project.Ceiling is { } ceiling)
        {
            equation = $"min(EF_BL, {ceiling.Reason})";
            numbers = $"min({numbers}, {Number(ceiling.Factor)})";
        }

        figures.Add("baselineFactor", equation, numbers, project.BaselineFactor, FactorUnit, Topic.Gauze);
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
            "NAP − acid outside the crediting period, past capacity or unsubstituted",
            $"{Number(acidTonnes)} − {Number(uncreditedTonnes)}",
            project.CreditedAcidTonnes,
            "t",
            Topic.Reductions
        );
    }

    // One term for each baseline that the hours have, since a regulation can change it within a campaign.
    private static string Terms(ProjectCampaign project, IEnumerable<CreditedHour> hours)
    {
        double? BaselineOf(CreditedHour hour) => project.BaselineFactor is { } factor ? hour.Baseline(factor) : null;

        string Term(IGrouping<double?, CreditedHour> sameBaseline)
        {
            var avoided = $"({Number(sameBaseline.Key)} − {Number(project.Applied?.Value)})";
            var acid = Number(sameBaseline.Sum(hour => hour.CreditedTonnes));
            return $"{avoided} × {acid} × {Number(project.Gwp)}";
        }

        return string.Join(" + ", hours.GroupBy(BaselineOf).Select(Term).DefaultIfEmpty("0"));
    }
}
