namespace Ostwald.Reporting.Console.Charts;

public enum Mark
{
    Line,
    Dots,
    Points,
    Columns,

    /// <summary>A dashed line across the whole chart, such as a limit.</summary>
    Level,
}

/// <summary>
/// <see cref="Style"/> is a class of the style sheet. A line breaks where <c>Y</c> is null, and columns stack in the
/// order of their series.
/// </summary>
public sealed record Series(string Name, string Style, Mark Mark, IReadOnlyList<(double X, double? Y)> Values)
{
    public static Series Level(string name, string style, params double?[] heights) =>
        new(name, style, Mark.Level, [.. heights.Select(height => (0.0, height))]);

    /// <summary>One value for each of a chart's categories, in their order.</summary>
    public static Series ByCategory(string name, string style, Mark mark, IEnumerable<double?> heights) =>
        new(name, style, mark, [.. heights.Select((height, index) => ((double)index, height))]);
}
