using Ostwald.Contracts.Readings;

namespace Ostwald.Reporting.Console.Charts;

public static class TrendCharts
{
    private const int MissedStepsInGap = 3;

    /// <summary>A channel's values, with a null wherever readings are missing, so that a line breaks there.</summary>
    public static List<(double X, double? Y)> ValuesOf(ReadingSeries series, Channel channel)
    {
        var values = series
            .Rows.Where(row => row.Values.ContainsKey(channel))
            .Select(row => (X: Chart.At(row.Time), Y: (double?)row.Values[channel]))
            .ToList();
        var steps = values.Zip(values.Skip(1), (first, next) => next.X - first.X).Order().ToList();
        var usualStep = steps.ElementAtOrDefault(steps.Count / 2);
        var broken = new List<(double X, double? Y)>();
        foreach (var value in values)
        {
            if (broken.Count > 0 && value.X - broken[^1].X > MissedStepsInGap * usualStep)
            {
                broken.Add((broken[^1].X + usualStep, null));
            }

            broken.Add(value);
        }

        return broken;
    }

    /// <summary>The finest that keeps a span to a few thousand points.</summary>
    public static Resolution ResolutionOf(TimeSpan span, double intervalSeconds)
    {
        const int MostPoints = 3000;
        return span switch
        {
            _ when span.TotalSeconds / intervalSeconds <= MostPoints && span.TotalDays <= 7 => Resolution.Raw,
            { TotalMinutes: <= MostPoints } => Resolution.Minute,
            { TotalHours: <= MostPoints } => Resolution.Hour,
            _ => Resolution.Day,
        };
    }
}
