using System.Globalization;

namespace Ostwald.Reporting.Console;

/// <summary>The values at the two ends of a chart's axis, and the labels along it.</summary>
internal sealed record Axis(double Low, double High, IReadOnlyList<(double At, string Text)> Labels)
{
    private const int MostCategoryLabels = 8;
    private const int RoughSteps = 5;
    private const double LeastDays = 0.25;

    private static readonly double[] TimeLabelShares = [0.1, 0.3, 0.5, 0.7, 0.9];

    /// <summary>Runs in round steps, and takes in both values.</summary>
    public static Axis OfNumbers(double low, double high)
    {
        var step = RoundStep(low, high);
        var first = Math.Floor(low / step);
        var count = (int)Math.Max(2, Math.Ceiling(high / step) - first + 1);

        // Adding 0.0 turns a negative zero into zero, which is shown without a sign.
        var ticks = Enumerable.Range(0, count).Select(index => ((first + index) * step) + 0.0).ToList();
        return new Axis(ticks[0], ticks[^1], ticks.ConvertAll(tick => (tick, Shown.Figure(tick))));
    }

    public static Axis OfCategories(IReadOnlyList<string> names)
    {
        var stride = (names.Count + MostCategoryLabels - 1) / MostCategoryLabels;
        var labels = new List<(double At, string Text)>();
        for (var index = 0; index < names.Count; index += stride)
        {
            labels.Add((index, names[index]));
        }

        return new Axis(-0.5, names.Count - 0.5, labels);
    }

    /// <summary>Between two values of <see cref="Chart.At"/>.</summary>
    public static Axis OfDays(double first, double last)
    {
        var end = Math.Max(last, first + LeastDays);
        var days = end - first;
        var format = days switch
        {
            < 5 => "d MMM HH:mm",
            < 250 => "d MMM",
            _ => "MMM yyyy",
        };
        var labels = TimeLabelShares
            .Select(share => first + (share * days))
            .Select(day => (day, DateTime.UnixEpoch.AddDays(day).ToString(format, CultureInfo.InvariantCulture)));
        return new Axis(first, end, [.. labels]);
    }

    // 1, 2 or 5 times a power of ten, so that about four steps span the values.
    private static double RoundStep(double low, double high)
    {
        var valuesDiffer = high - low > 1e-9 * Math.Abs(high);
        var span = valuesDiffer ? high - low : Math.Max(1, Math.Abs(high) / 10);
        var rough = span / RoughSteps;
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var multiple = new[] { 1, 2, 5 }.FirstOrDefault(one => one * power >= rough, 10);
        return multiple * power;
    }
}
