using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;
using Ostwald.Readings.Exports.Meaning;
using Ostwald.Tables.Cells;

namespace Ostwald.Readings.Exports;

/// <summary>
/// Gives one series' timestamps their offsets. The order of the rows, oldest first or newest first, tells the two
/// passes of the repeated autumn hour apart.
/// </summary>
internal sealed class LocalTimes(PlantClock zone, double intervalSeconds, TimeMarks marks, string file)
{
    // No zone has changed its offset other than on a quarter of an hour since readings have been logged.
    private const long QuarterMilliseconds = 900_000;
    private const int HourSeconds = 3600;

    // Rows still count as ordered when this many steps, plus this share of all steps, go the other way.
    private const int StrayStepsAllowed = 2;
    private const double StrayShareAllowed = 0.02;

    // The offsets that the current quarter of an hour can have: none in the spring gap, two in the repeated hour.
    private long quarter = long.MinValue;
    private long[] offsetsSeconds = [];

    private long? previousClockMilliseconds;
    private long forwardSteps;
    private long backwardSteps;

    private bool wasInRepeatedHour;
    private bool isSecondPass;
    private bool assumedDescending;
    private int? firstRepeatedLine;

    /// <summary>The zone that the file's header states.</summary>
    public StatedZone? Stated { get; init; }

    /// <summary>Reads the series' timestamps again, for a file that starts inside the repeated hour.</summary>
    public Func<IEnumerable<Stamp>>? FromStart { get; init; }

    private bool IsDescending => backwardSteps > forwardSteps + 1;

    /// <summary>Must be called for every row, in the file's order.</summary>
    public long ToUnixMilliseconds(Stamp stamp, int line)
    {
        if (stamp.HasOffset)
        {
            return stamp.ClockMilliseconds - (stamp.OffsetSeconds * 1000L);
        }

        if (Stated is { IsFixed: true, OffsetSeconds: { } fixedOffset })
        {
            return stamp.ClockMilliseconds - (fixedOffset * 1000L);
        }

        var (stampQuarter, intoQuarterMilliseconds) = Math.DivRem(stamp.ClockMilliseconds, QuarterMilliseconds);
        if (intoQuarterMilliseconds < 0)
        {
            // Before 1970 the division has rounded up.
            stampQuarter--;
        }

        if (stampQuarter != quarter)
        {
            quarter = stampQuarter;
            offsetsSeconds = zone.OffsetsSecondsAt(stamp.Clock());
        }

        var step = stamp.ClockMilliseconds - previousClockMilliseconds;
        var endsOnQuarter = marks == TimeMarks.End && intoQuarterMilliseconds == 0;
        var oldClockOffset = endsOnQuarter ? OldClockOffset(stamp, step) : null;
        long offsetSeconds;
        if (oldClockOffset is not null)
        {
            offsetSeconds = oldClockOffset.Value;
            isSecondPass = true;
        }
        else
        {
            offsetSeconds = offsetsSeconds.Length == 1 ? offsetsSeconds[0] : ChooseOffset(stamp, step, line);
            wasInRepeatedHour = offsetsSeconds.Length == 2;
        }

        if (Stated?.OffsetSeconds is { } statedOffset && statedOffset != offsetSeconds)
        {
            throw Stated.Question(stamp, zone, new Place(file, line));
        }

        previousClockMilliseconds = stamp.ClockMilliseconds;
        if (step > 0)
        {
            forwardSteps++;
        }
        else if (step < 0)
        {
            backwardSteps++;
        }

        return stamp.ClockMilliseconds - (offsetSeconds * 1000);
    }

    /// <summary>Call it at the file's end: only then is it known whether the rows had an order to go by.</summary>
    public void CheckOrder()
    {
        if (firstRepeatedLine is not { } line)
        {
            return;
        }

        var straySteps = Math.Min(forwardSteps, backwardSteps);
        var isUnordered = straySteps > StrayStepsAllowed + (StrayShareAllowed * (forwardSteps + backwardSteps));
        var isDirectionWrong = assumedDescending != IsDescending;
        if (isUnordered || isDirectionWrong)
        {
            throw Unordered(line);
        }
    }

    private BadInputException Unordered(int line) =>
        new(
            $"This time happens twice in {zone.Zone}, and the rows' order does not tell which is meant. "
                + "Sort the rows as they were logged, reaching past that hour, or write offsets.",
            new Place(file, line)
        );

    /// <summary>
    /// The interval that ends as the clocks change may be stamped by the old clock: 02:00 in spring, and a first 03:00
    /// in autumn. Null for any other stamp.
    /// </summary>
    private long? OldClockOffset(Stamp stamp, long? step)
    {
        var isInSpringGap = offsetsSeconds.Length == 0;
        var endsFirstPass =
            offsetsSeconds.Length == 1 && wasInRepeatedHour && !isSecondPass && !assumedDescending && step > 0;
        if (!isInSpringGap && !endsFirstPass)
        {
            return null;
        }

        var justBefore = zone.OffsetsSecondsAt(stamp.Clock().AddMilliseconds(-1));
        return justBefore.Length == offsetsSeconds.Length + 1 ? justBefore[0] : null;
    }

    /// <summary>For a time that the clock shows twice, or never.</summary>
    private long ChooseOffset(Stamp stamp, long? step, int line)
    {
        if (offsetsSeconds.Length == 0)
        {
            throw new BadInputException(
                $"{stamp.ToPlantTime()} does not exist in {zone.Zone}: the clocks went forward. "
                    + "If the logger keeps one offset all year, set readings.time.zone.",
                new Place(file, line)
            );
        }

        if (previousClockMilliseconds is null && FromStart is not null)
        {
            (assumedDescending, isSecondPass) = RepeatedHourStart.Of(FromStart(), zone, intervalSeconds)
                ?? throw Unordered(line);
            firstRepeatedLine = line;
        }
        else if (!wasInRepeatedHour)
        {
            isSecondPass = false;
            assumedDescending = backwardSteps > forwardSteps || (backwardSteps == forwardSteps && step < 0);
            firstRepeatedLine ??= line;
        }
        else if (StartsSecondPass(step))
        {
            isSecondPass = true;
        }

        // With the newest rows first, the first pass through the hour is the later one.
        var isLater = isSecondPass != assumedDescending;
        return offsetsSeconds[isLater ? 1 : 0];
    }

    private bool StartsSecondPass(long? step)
    {
        // The same time again is a repeated row, unless readings are an hour apart.
        if (step == 0)
        {
            return intervalSeconds >= HourSeconds;
        }

        var stepsBack = step < 0;
        return stepsBack != assumedDescending;
    }
}
