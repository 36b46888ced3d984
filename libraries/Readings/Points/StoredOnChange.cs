using Ostwald.Plants.Time;

namespace Ostwald.Readings.Points;

/// <summary>What a signal did between the values that a historian stored.</summary>
internal static class StoredOnChange
{
    /// <summary>
    /// A value lasts until the next, if that comes within the longest gap. Otherwise the logger may have stopped, and
    /// it lasts only to the end of its own hour, and no longer than that gap.
    /// </summary>
    public static IEnumerable<Segment> Segments(
        List<Point> points,
        bool isLinear,
        double longestGapSeconds,
        PlantClock clock
    )
    {
        var longestGapMilliseconds = (long)(1000 * longestGapSeconds);
        foreach (var (index, point) in points.Index().Where(point => point.Item.IsGood))
        {
            var start = point.UnixMilliseconds;
            if (
                index + 1 < points.Count
                && points[index + 1] is var next
                && next.UnixMilliseconds - start <= longestGapMilliseconds
            )
            {
                yield return new Segment(
                    start,
                    next.UnixMilliseconds,
                    point.Value,
                    isLinear && next.IsGood ? next.Value : point.Value
                );
                continue;
            }

            var hourEnd = 1000 * clock.HourOf((long)Math.Floor(start / 1000.0)).End;
            yield return new Segment(
                start,
                Math.Min(hourEnd, start + longestGapMilliseconds),
                point.Value,
                point.Value
            );
        }
    }
}
