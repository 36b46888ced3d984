using Ostwald.Plants.Time;
using Ostwald.Tables.Cells;

namespace Ostwald.Readings.Exports;

/// <summary>
/// A file that starts inside the repeated autumn hour is in the first pass if its clock then steps back, and in the
/// second if it leaves the hour without doing so.
/// </summary>
internal static class RepeatedHourStart
{
    /// <summary>
    /// Null if the file never leaves the hour and never steps back, so that either pass could be meant.
    /// </summary>
    public static (bool IsDescending, bool IsSecondPass)? Of(
        IEnumerable<Stamp> stamps,
        PlantClock zone,
        double intervalSeconds
    )
    {
        var forward = 0;
        var backward = 0;
        var repeats = 0;
        var stampsOutside = 0;
        long? previous = null;
        foreach (var stamp in stamps)
        {
            var step = stamp.ClockMilliseconds - previous;
            previous = stamp.ClockMilliseconds;
            forward += step > 0 ? 1 : 0;
            backward += step < 0 ? 1 : 0;
            repeats += step == 0 && intervalSeconds >= 3600 && stampsOutside == 0 ? 1 : 0;

            // The first pass may end on a stamp of 03:00, so one stamp outside is not yet the end.
            stampsOutside = zone.OffsetsSecondsAt(stamp.Clock()).Length == 2 ? 0 : stampsOutside + 1;
            if (stampsOutside > 1)
            {
                break;
            }
        }

        var turns = repeats > 0 || (forward > 0 && backward > 0);
        return turns || stampsOutside > 0 ? (backward > forward, !turns) : null;
    }
}
