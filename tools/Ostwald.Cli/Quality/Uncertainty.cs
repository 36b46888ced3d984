using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Quality;
using Ostwald.Quality.Verdicts;

namespace Ostwald.Cli.Quality;

internal static class Uncertainty
{
    private static readonly Argument<string> FileArgument = new("FILE")
    {
        Description = "The budget: each quantity with its components of uncertainty.",
    };

    public static Command Command()
    {
        var verb = new Verb(
            "uncertainty",
            "Work out the uncertainty of the N2O mass flow, by ISO 14956.",
            "uncertainty samples/carseland-uncertainty.json"
        )
        {
            FileArgument,
        };
        return verb.Prints(Run, Print);
    }

    private static UncertaintyResult Run(ParseResult parsed)
    {
        var file = parsed.GetRequiredValue(FileArgument);
        return LocalFiles.ReadJson<UncertaintyBudget, UncertaintyResult>(file, budget =>
            MassFlowUncertainty.Of(budget)
        );
    }

    private static void Print(UncertaintyResult result)
    {
        Show.Table(["Quantity", "Component", ">u", ">Sensitivity", ">kg/h"], result.Contributions.Select(Row));
        Show.Line(
            $"Mass flow {result.MassFlowKgPerHour:N2} kg/h. "
                + $"Combined {result.CombinedKgPerHour:N2} kg/h ({result.CombinedPercent:N2}%). "
                + $"Expanded {result.ExpandedKgPerHour:N2} kg/h ({result.ExpandedPercent:N2}%)."
        );
        if (result.FactorCombinedPercent is { } combinedPercent)
        {
            Show.Line(
                "With the acid measurement, for the emission factor: "
                    + $"combined {combinedPercent:N2}%, expanded {result.FactorExpandedPercent:N2}%."
            );
        }
    }

    private static string[] Row(UncertaintyContribution contribution) =>
        [
            contribution.Quantity,
            contribution.Name,
            $"{contribution.StandardUncertainty:G4}",
            $"{contribution.Sensitivity:G4}",
            Show.Number(contribution.KgPerHour, 3),
        ];
}
