using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;
using Ostwald.Tables.Cells;

namespace Ostwald.Readings.Exports;

/// <summary>Gives one series' timestamps their offsets. Row order tells the repeated autumn hour apart, oldest first or newest first.</summary>
internal sealed class LocalTimes(PlantClock zone, double intervalSeconds, TimeMarks marks, string file)
{
    // No zone has changed its offset other than on a quarter of an hour since readings have been logged.
    private const long QuarterMilliseconds = 900_000;

    private long quarter = long.MinValue;
    private long[] offsets = [];
    private long? previous;
    private bool wasRepeated;
    private bool secondPass;
    private bool tookDescending;
    private long forwards;
    private long backwards;
    private int? firstRepeatedLine;

    public long ToUnixMilliseconds(Stamp stamp, int line)
    {
        if (stamp.HasOffset)
        {
            return stamp.ClockMilliseconds - (stamp.OffsetSeconds * 1000L);
        }

        if (
            Math.DivRem(stamp.ClockMilliseconds, QuarterMilliseconds, out var rest) - (rest < 0 ? 1 : 0) is var now
            && now != quarter
        )
        {
            (quarter, offsets) = (now, zone.OffsetsSecondsAt(stamp.Clock()));
        }

        var step = stamp.ClockMilliseconds - previous;
        var closing = marks == TimeMarks.End && rest == 0 ? ClosingOffset(stamp, step) : null;
        var offset = closing ?? (offsets.Length == 1 ? offsets[0] : Choose(stamp, step, line));
        (previous, wasRepeated) = (
            stamp.ClockMilliseconds,
            offsets.Length == 2 || (closing is not null && wasRepeated)
        );
        secondPass |= closing is not null;
        forwards += step > 0 ? 1 : 0;
        backwards += step < 0 ? 1 : 0;
        return stamp.ClockMilliseconds - (offset * 1000);
    }

    /// <summary>Call it at the file's end: only then is it known whether the rows had an order to go by.</summary>
    public void CheckOrder()
    {
        if (
            firstRepeatedLine is { } line
            && (Math.Min(forwards, backwards) > 2 + (0.02 * (forwards + backwards)) || tookDescending != IsDescending)
        )
        {
            throw new BadInputException(
                $"This time happens twice in {zone.Zone}, and the rows' order does not tell which is meant. Sort the rows as they were logged, starting before that hour, or write offsets.",
                new Place(file, line)
            );
        }
    }

    private bool IsDescending => backwards > forwards + 1;

    // The interval that ends as the clocks change may be stamped by the old clock: 02:00 in spring, and a first 03:00 in autumn.
    private long? ClosingOffset(Stamp stamp, long? step) =>
        (offsets.Length == 0 || (offsets.Length == 1 && wasRepeated && !secondPass && !tookDescending && step > 0))
        && zone.OffsetsSecondsAt(stamp.Clock().AddMilliseconds(-1)) is [var old, ..] before
        && before.Length == offsets.Length + 1
            ? old
            : null;

    private long Choose(Stamp stamp, long? step, int line)
    {
        if (offsets.Length == 0)
        {
            throw new BadInputException(
                $"{stamp.ToPlantTime()} does not exist in {zone.Zone}: the clocks went forward. If the logger keeps one offset all year, set readings.time.zone.",
                new Place(file, line)
            );
        }

        if (!wasRepeated)
        {
            (secondPass, tookDescending, firstRepeatedLine) = (
                false,
                backwards > forwards || (backwards == forwards && step < 0),
                firstRepeatedLine ?? line
            );
        }

        // The same time again is a repeated row, unless readings are an hour apart.
        secondPass |= wasRepeated && (step == 0 ? intervalSeconds >= 3600 : step < 0 != tookDescending);
        return offsets[secondPass != tookDescending ? 1 : 0];
    }
}
