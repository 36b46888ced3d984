using System.Globalization;

namespace Ostwald.Reports.Documents;

/// <summary>Hours that a chart marks: with a band behind them, or with a dot on their value.</summary>
internal sealed record Marking(string Name, int Rgb, bool IsBand, Func<int, bool> Holds);

/// <summary>Lays out a value over consecutive hours.</summary>
internal sealed class TimeChart
{
    private const double Left = 46;
    private const double Right = Drawing.Width - 4;
    private const double Top = 18;
    private const double Bottom = Drawing.Height - 16;
    private const int RoughValueSteps = 4;
    private const int MostTimeLabels = 8;
    private const int MostHoursLabelledByHour = 48;
    private const double HalfTimeLabelWidth = 20;
    private const double NarrowestBand = 0.6;
    private const double DotSize = 1.8;
    private const double LegendItemWidth = 115;

    private readonly IReadOnlyList<DateTimeOffset> hours;
    private readonly IReadOnlyList<double?> values;

    // The value axis runs from firstStep × step to lastStep × step, and is at least 1 long.
    private readonly double step;
    private readonly int firstStep;
    private readonly int lastStep;

    private TimeChart(IReadOnlyList<DateTimeOffset> hours, IReadOnlyList<double?> values)
    {
        this.hours = hours;
        this.values = values;
        var lowest = Math.Min(0, values.Min()!.Value);
        var highest = Math.Max(values.Max()!.Value, lowest + 1);
        step = RoundStep((highest - lowest) / RoughValueSteps);
        firstStep = (int)Math.Floor(lowest / step);
        lastStep = (int)Math.Ceiling(highest / step);
    }

    private IEnumerable<int> HourIndexes => Enumerable.Range(0, hours.Count);

    public static Block Of(
        string title,
        IReadOnlyList<DateTimeOffset> hours,
        IReadOnlyList<double?> values,
        params Marking[] markings
    )
    {
        if (values.All(value => value is null))
        {
            return new Paragraph($"{title}: there are no values to chart.");
        }

        var chart = new TimeChart(hours, values);
        List<Shape> backToFront =
        [
            .. markings.Where(marking => marking.IsBand).SelectMany(chart.Bands),
            .. chart.ValueAxis(),
            .. chart.TimeAxis(),
            .. chart.Lines(),
            .. markings.Where(marking => !marking.IsBand).SelectMany(chart.Dots),
            .. chart.Legend(markings),
        ];
        return new Drawing(title, backToFront);
    }

    // The next 1, 2 or 5 times a power of ten.
    private static double RoundStep(double least)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        var multiple = (least / power) switch
        {
            <= 1 => 1,
            <= 2 => 2,
            <= 5 => 5,
            _ => 10,
        };
        return power * multiple;
    }

    private IEnumerable<Shape> Bands(Marking marking)
    {
        foreach (var (first, count) in Runs(marking.Holds))
        {
            var width = Math.Max(NarrowestBand, X(count) - Left);
            yield return new Box(marking.Rgb, X(first), Top, width, Bottom - Top);
        }
    }

    private IEnumerable<Shape> ValueAxis()
    {
        var decimals = step < 1 ? 1 : 0;
        for (var index = firstStep; index <= lastStep; index++)
        {
            var level = index * step;
            yield return new Stroke(Palette.Rule, [(Left, Y(level)), (Right, Y(level))]);
            yield return new Label(Shown.Number(level, decimals), Left - 4, Y(level) + 2.5, Anchor.End);
        }
    }

    private IEnumerable<Shape> TimeAxis()
    {
        var byDay = hours.Count > MostHoursLabelledByHour;
        var candidates = byDay ? HourIndexes.Where(StartsDay).ToList() : HourIndexes.ToList();
        var stride = (candidates.Count + MostTimeLabels - 1) / MostTimeLabels;
        var labelled = candidates.Chunk(stride).Select(chunk => chunk[0]);
        foreach (var hour in labelled.Where(hour => X(hour) < Right - HalfTimeLabelWidth))
        {
            var text = hours[hour].ToString(byDay ? "yyyy-MM-dd" : "HH:mm", CultureInfo.InvariantCulture);
            yield return new Stroke(Palette.Muted, [(X(hour), Bottom), (X(hour), Bottom + 3)]);
            yield return new Label(text, X(hour), Bottom + 12, Anchor.Middle);
        }
    }

    private bool StartsDay(int hour) => hour > 0 && hours[hour].Date != hours[hour - 1].Date;

    private IEnumerable<Shape> Lines()
    {
        foreach (var (first, count) in Runs(HasValue))
        {
            if (count == 1)
            {
                // An hour between two gaps would be a line of no length, so it is drawn across its width.
                var y = PointOf(first).Y;
                yield return new Stroke(Palette.Data, [(X(first), y), (X(first + 1), y)]);
            }
            else
            {
                yield return new Stroke(Palette.Data, [.. Enumerable.Range(first, count).Select(PointOf)]);
            }
        }
    }

    private IEnumerable<Shape> Dots(Marking marking)
    {
        foreach (var hour in HourIndexes.Where(marking.Holds).Where(HasValue))
        {
            var (x, y) = PointOf(hour);
            yield return new Box(marking.Rgb, x - (DotSize / 2), y - (DotSize / 2), DotSize, DotSize);
        }
    }

    private IEnumerable<Shape> Legend(Marking[] markings)
    {
        var inUse = markings.Where(marking => HourIndexes.Any(marking.Holds));
        foreach (var (index, marking) in inUse.Index())
        {
            var left = Left + (index * LegendItemWidth);
            yield return new Box(marking.Rgb, left, Y: 4, Width: 6, Height: 6);
            yield return new Label(marking.Name, left + 9, Y: 9.5, Anchor.Start);
        }
    }

    // Each stretch of consecutive hours for which the condition holds.
    private IEnumerable<(int First, int Count)> Runs(Func<int, bool> holds)
    {
        var first = 0;
        for (var next = 0; next <= hours.Count; next++)
        {
            if (next < hours.Count && holds(next))
            {
                continue;
            }

            if (next > first)
            {
                yield return (first, next - first);
            }

            first = next + 1;
        }
    }

    private bool HasValue(int hour) => values[hour] is not null;

    private (double X, double Y) PointOf(int hour) => (X(hour + 0.5), Y(values[hour]!.Value));

    private double X(double hour) => Left + ((Right - Left) * hour / hours.Count);

    private double Y(double value) => Bottom - ((Bottom - Top) * ((value / step) - firstStep) / (lastStep - firstStep));
}
