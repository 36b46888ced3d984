using System.CommandLine;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Estimating;

namespace Ostwald.Cli.Calculating;

internal static class Estimate
{
    public static Command Command()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "The baseline's averages, the expected abatement, and acid by year.",
        };
        return new Verb(
            "estimate",
            "Estimate a project's reductions ahead of time.",
            "estimate samples/zak-estimate.json"
        )
        {
            file,
        }.Prints(
            parsed =>
                LocalFiles.ReadJson<EstimateInput, EstimateResult>(parsed.GetRequiredValue(file), ExAnteEstimate.Of),
            Print
        );
    }

    private static void Print(EstimateResult estimate)
    {
        Show.Line(
            $"Baseline: {estimate.BaselineN2oTonnes:N3} t N2O, factor {estimate.BaselineFactor:0.########}. Project: {estimate.ProjectN2oTonnes:N3} t N2O, factor {estimate.ProjectFactor:0.########}."
        );
        Show.Table(
            ["Year", ">Acid, t", ">Baseline, t CO2e", ">Project, t CO2e", ">Reduction, t CO2e"],
            estimate.Years.Select(year =>
                new[]
                {
                    $"{year.Year}",
                    Show.Number(year.AcidTonnes),
                    Show.Number(year.BaselineTonnesCo2e),
                    Show.Number(year.ProjectTonnesCo2e),
                    Show.Number(year.ReductionTonnesCo2e),
                }
            )
        );
        Show.Line($"Reduction: {Show.Number(estimate.ReductionTonnesCo2e)} t CO2e");
        foreach (var leg in estimate.CatalystShipping ?? [])
        {
            Show.Line(
                $"Catalyst shipping{(leg.Name is null ? "" : $", {leg.Name}")}: {leg.TonnesCo2e:N2} t CO2e, not deducted"
            );
        }
    }
}
