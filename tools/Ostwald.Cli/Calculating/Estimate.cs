using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Estimating;

namespace Ostwald.Cli.Calculating;

internal static class Estimate
{
    private static readonly Argument<string> FileArgument = new("FILE")
    {
        Description = "The baseline's averages, the expected abatement, and acid by year.",
    };

    public static Command Command()
    {
        var verb = new Verb(
            "estimate",
            "Estimate a project's reductions ahead of time.",
            "estimate samples/zak-estimate.json"
        )
        {
            FileArgument,
        };
        return verb.Prints(Run, Print);
    }

    private static EstimateResult Run(ParseResult parsed) =>
        LocalFiles.ReadJson<EstimateInput, EstimateResult>(parsed.GetRequiredValue(FileArgument), ExAnteEstimate.Of);

    private static void Print(EstimateResult estimate)
    {
        Show.Line(
            $"Baseline: {estimate.BaselineN2oTonnes:N3} t N2O, factor {estimate.BaselineFactor:0.########}. "
                + $"Project: {estimate.ProjectN2oTonnes:N3} t N2O, factor {estimate.ProjectFactor:0.########}."
        );
        Show.Table(
            ["Year", ">Acid, t", ">Baseline, t CO2e", ">Project, t CO2e", ">Reduction, t CO2e"],
            estimate.Years.Select(Row)
        );
        Show.Line($"Reduction: {Show.Number(estimate.ReductionTonnesCo2e)} t CO2e");
        foreach (var leg in estimate.CatalystShipping ?? [])
        {
            var name = leg.Name is null ? "" : $", {leg.Name}";
            Show.Line($"Catalyst shipping{name}: {leg.TonnesCo2e:N2} t CO2e, not deducted");
        }
    }

    private static string[] Row(EstimatedYear year) =>
        [
            $"{year.Year}",
            Show.Number(year.AcidTonnes),
            Show.Number(year.BaselineTonnesCo2e),
            Show.Number(year.ProjectTonnesCo2e),
            Show.Number(year.ReductionTonnesCo2e),
        ];
}
