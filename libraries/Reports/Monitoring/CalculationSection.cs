using Ostwald.Contracts.Results;
using Ostwald.Reports.Documents;
using static Ostwald.Reports.Shown;

namespace Ostwald.Reports.Monitoring;

/// <summary>A campaign's equations with their numbers, and the bridges from the measured mass to its figures.</summary>
internal static class CalculationSection
{
    public static Block[] Of(Explanation explanation) =>
        [
            new Heading("Calculation"),
            EquationTable(explanation),
            .. Bridge("From the measured mass to the campaign's N2O", "t N2O", decimals: 3, explanation.MassBridge),
            .. Bridge("From the measured mass to the credited tonnes", "t CO2e", decimals: 1, explanation.Bridge),
        ];

    private static Table EquationTable(Explanation explanation)
    {
        var rows = new List<string[]>();

        // The envelope has a table of its own.
        foreach (var figure in explanation.Figures.Where(figure => !IsEnvelopeLimit(figure.Name)))
        {
            var isOfBaseline = figure.Name.StartsWith("baseline.", StringComparison.Ordinal);
            var equation = isOfBaseline ? $"Baseline: {figure.Equation}" : figure.Equation;
            var result = figure.Value is null ? "undefined" : $"{figure.Value:G8}";
            rows.Add([equation, figure.Numbers, result, figure.Unit, figure.Clause]);
        }

        return new Table(["Equation", "Numbers", ">Result", "Unit", "Clause"], rows);
    }

    private static bool IsEnvelopeLimit(string figure) =>
        figure.EndsWith(".min", StringComparison.Ordinal) || figure.EndsWith(".max", StringComparison.Ordinal);

    private static Block[] Bridge(string title, string unit, int decimals, IReadOnlyList<BridgeStep> steps)
    {
        if (steps.Count == 0)
        {
            return [];
        }

        string[] Row(BridgeStep step) =>
            [step.Description, Number(step.Change, decimals), Number(step.Total, decimals), step.Clause];

        var table = new Table(["Step", $">Change, {unit}", $">Total, {unit}", "Clause"], [.. steps.Select(Row)]);
        return [new Heading(title), table];
    }
}
