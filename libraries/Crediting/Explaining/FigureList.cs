using Ostwald.Contracts.Results;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Explaining;

/// <summary>Collects a campaign's figures, each with its equation, the numbers in it, and its clause.</summary>
internal sealed class FigureList(Methodology methodology)
{
    public const string FactorUnit = "t N2O/t acid";

    public Methodology Methodology { get; } = methodology;

    public List<ExplainedFigure> All { get; } = [];

    /// <summary>A number as it stands in an equation.</summary>
    public static string Number(double? value) => value is null ? "undefined" : $"{value:G8}";

    public void Add(string name, string equation, string numbers, double? value, string unit, Topic topic) =>
        All.Add(new ExplainedFigure(name, equation, numbers, value, unit, Methodology.Cite(topic)));
}
