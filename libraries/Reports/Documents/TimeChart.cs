using System.Globalization;

namespace Ostwald.Reports.Documents;

/// <summary>Hours that a chart marks: with a band behind them, or with a dot on their value.</summary>
internal sealed record Marking(string Name, int Rgb, bool IsBand, Func<int, bool> Holds);

/// <summary>Lays out a value over consecutive hours.</summary>
internal static class TimeChart
{
    private const double Left = 46;
    private const double Right = Drawing.Width - 4;
    private const double Top = 18;
    private const double Bottom = Drawing.Height - 16;
    private const int TimeLabels = 8;

    public static Block Of(
        string title,
        IReadOnlyList<DateTimeOffset> hours,
        IReadOnlyList<double?> values,
        params Marking[] markings
    )
    {
        if (values.Max() is not { } highest)
        {
            return new Paragraph($"{title}: there are no values to chart.");
        }

        var lowest = Math.Min(0, values.Min()!.Value);
        var step = RoundStep((Math.Max(highest, lowest + 1) - lowest) / 4);
        var (first, last) = ((int)Math.Floor(lowest / step), (int)Math.Ceiling(Math.Max(highest, lowest + 1) / step));
        double X(double hour) => Left + ((Right - Left) * hour / hours.Count);
        double Y(double value) => Bottom - ((Bottom - Top) * ((value / step) - first) / (last - first));

        List<Shape> shapes =
        [
            .. from marking in markings
            where marking.IsBand
            from run in Runs(hours.Count, marking.Holds)
            select new Box(marking.Rgb, X(run.First), Top, Math.Max(0.6, X(run.Count) - Left), Bottom - Top),
        ];
        foreach (var level in Enumerable.Range(first, last - first + 1).Select(index => index * step))
        {
            shapes.AddRange(
                new Stroke(Palette.Rule, [(Left, Y(level)), (Right, Y(level))]),
                new Label(Shown.Number(level, step < 1 ? 1 : 0), Left - 4, Y(level) + 2.5, Anchor.End)
            );
        }

        var byDay = hours.Count > 48;
        var ticks = Enumerable
            .Range(0, hours.Count)
            .Where(hour => !byDay || (hour > 0 && hours[hour].Date != hours[hour - 1].Date))
            .ToList();
        foreach (
            var hour in ticks
                .Chunk((ticks.Count + TimeLabels - 1) / TimeLabels)
                .Select(some => some[0])
                .Where(hour => X(hour) < Right - 20)
        )
        {
            var text = hours[hour].ToString(byDay ? "yyyy-MM-dd" : "HH:mm", CultureInfo.InvariantCulture);
            shapes.AddRange(
                new Stroke(Palette.Muted, [(X(hour), Bottom), (X(hour), Bottom + 3)]),
                new Label(text, X(hour), Bottom + 12, Anchor.Middle)
            );
        }

        // An hour between two gaps would be a line of no length, so it is drawn across its width.
        shapes.AddRange(
            Runs(hours.Count, hour => values[hour] is not null)
                .Select(run => new Stroke(
                    Palette.Data,
                    run.Count == 1
                        ? [(X(run.First), Y(values[run.First]!.Value)), (X(run.First + 1), Y(values[run.First]!.Value))]
                        :
                        [
                            .. Enumerable
                                .Range(run.First, run.Count)
                                .Select(hour => (X(hour + 0.5), Y(values[hour]!.Value))),
                        ]
                ))
        );
        shapes.AddRange(
            from marking in markings
            from hour in Enumerable.Range(0, hours.Count)
            where !marking.IsBand && marking.Holds(hour) && values[hour] is not null
            select new Box(marking.Rgb, X(hour + 0.5) - 0.9, Y(values[hour]!.Value) - 0.9, 1.8, 1.8)
        );
        return new Drawing(
            title,
            [.. shapes, .. Legend(markings.Where(marking => Enumerable.Range(0, hours.Count).Any(marking.Holds)))]
        );
    }

    private static IEnumerable<Shape> Legend(IEnumerable<Marking> markings) =>
        markings.SelectMany(
            IEnumerable<Shape> (marking, index) =>
                [
                    new Box(marking.Rgb, Left + (index * 115), 4, 6, 6),
                    new Label(marking.Name, Left + (index * 115) + 9, 9.5, Anchor.Start),
                ]
        );

    private static double RoundStep(double least)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power
            * (least / power) switch
            {
                <= 1 => 1,
                <= 2 => 2,
                <= 5 => 5,
                _ => 10,
            };
    }

    private static IEnumerable<(int First, int Count)> Runs(int count, Func<int, bool> holds)
    {
        for (var (first, next) = (0, 0); next <= count; next++)
        {
            if (next == count || !holds(next))
            {
                if (next > first)
                {
                    yield return (first, next - first);
                }

                first = next + 1;
            }
        }
    }
}
