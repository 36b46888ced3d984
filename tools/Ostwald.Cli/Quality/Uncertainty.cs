using System.CommandLine;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Quality;
using Ostwald.Quality.Verdicts;

namespace Ostwald.Cli.Quality;

internal static class Uncertainty
{
    public static Command Command()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "The budget: each quantity with its components of uncertainty.",
        };
        return new Verb(
            "uncertainty",
            "Work out the uncertainty of the N2O mass flow, by ISO 14956.",
            "uncertainty samples/carseland-uncertainty.json"
        )
        {
            file,
        }.Prints(
            parsed =>
                LocalFiles.ReadJson<UncertaintyBudget, UncertaintyResult>(parsed.GetRequiredValue(file), budget =>
                    MassFlowUncertainty.Of(budget)
                ),
            Print
        );
    }

    private static void Print(UncertaintyResult result)
    {
        Show.Table(
            ["Quantity", "Component", ">u", ">Sensitivity", ">kg/h"],
            result.Contributions.Select(part =>
                new[]
                {
                    part.Quantity,
                    part.Name,
                    $"{part.StandardUncertainty:G4}",
                    $"{part.Sensitivity:G4}",
                    Show.Number(part.KgPerHour, 3),
                }
            )
        );
        Show.Line(
            $"Mass flow {result.MassFlowKgPerHour:N2} kg/h. Combined {result.CombinedKgPerHour:N2} kg/h ({result.CombinedPercent:N2}%). Expanded {result.ExpandedKgPerHour:N2} kg/h ({result.ExpandedPercent:N2}%)."
        );
        if (result.FactorCombinedPercent is { } factor)
        {
            Show.Line(
                $"With the acid measurement, for the emission factor: combined {factor:N2}%, expanded {result.FactorExpandedPercent:N2}%."
            );
        }
    }
}
