using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Quality;

namespace Ostwald.Plants.Time;

/// <summary>Hours that follow one another, 3,600 seconds apart and at one offset from UTC.</summary>
public sealed record HourStretch(DateTimeOffset First, int Count)
{
    public DateTimeOffset StartAt(int index) => First.AddTicks(index * TimeSpan.TicksPerHour);

    /// <summary>How many of the hours start before a time.</summary>
    public int CountBefore(DateTimeOffset time)
    {
        var ticks = (time - First).Ticks;
        return (int)Math.Clamp((ticks + TimeSpan.TicksPerHour - 1) / TimeSpan.TicksPerHour, 0, Count);
    }
}

/// <summary>
/// Which hours are meant, without their readings. A campaign's thousands of operating hours are a few stretches, so a
/// rule that asks only when a plant ran can go through ten years at once.
/// </summary>
public sealed record HourStarts(IReadOnlyList<HourStretch> Stretches)
{
    /// <param name="starts">In time order.</param>
    public static HourStarts Of(IEnumerable<DateTimeOffset> starts)
    {
        var stretches = new List<HourStretch>();
        var first = DateTimeOffset.MinValue;
        var count = 0;
        foreach (var start in starts)
        {
            if (count > 0 && !start.EqualsExact(first.AddTicks(count * TimeSpan.TicksPerHour)))
            {
                stretches.Add(new HourStretch(first, count));
                count = 0;
            }

            first = count == 0 ? start : first;
            count++;
        }

        if (count > 0)
        {
            stretches.Add(new HourStretch(first, count));
        }

        return new HourStarts(stretches);
    }

    public int Count() => Stretches.Sum(stretch => stretch.Count);

    /// <summary>Those in [from, to). An absent bound is open.</summary>
    public HourStarts Between(DateTimeOffset? from, DateTimeOffset? to)
    {
        var kept = new List<HourStretch>();
        foreach (var stretch in Stretches)
        {
            var first = from is { } start ? stretch.CountBefore(start) : 0;
            var end = to is { } stop ? stretch.CountBefore(stop) : stretch.Count;
            if (first < end)
            {
                kept.Add(new HourStretch(stretch.StartAt(first), end - first));
            }
        }

        return new HourStarts(kept);
    }

    /// <summary>Those of which any part lies in the period.</summary>
    public HourStarts Overlapping(ChannelPeriod period) => Between(period.From?.AddHours(-1).AddTicks(1), period.To);

    public HourStarts OnDays(Func<DateOnly, bool> isMeant) =>
        new([.. ByDay().Where(day => isMeant(day.First.LocalDate()))]);

    /// <summary>The stretches, cut at each local midnight.</summary>
    public IEnumerable<HourStretch> ByDay()
    {
        foreach (var stretch in Stretches)
        {
            var first = 0;
            while (first < stretch.Count)
            {
                var start = stretch.StartAt(first);
                var nextMidnight = new DateTimeOffset(start.Date.AddDays(1), start.Offset);
                var end = stretch.CountBefore(nextMidnight);
                yield return new HourStretch(start, end - first);
                first = end;
            }
        }
    }

    /// <summary>The same as <see cref="Periods.OfHours"/> gives for these hours.</summary>
    public IReadOnlyList<Period> ToPeriods()
    {
        var periods = new List<Period>();
        foreach (var stretch in Stretches)
        {
            var end = stretch.StartAt(stretch.Count);
            if (periods.Count > 0 && stretch.First <= periods[^1].To)
            {
                periods[^1] = periods[^1] with { To = end };
            }
            else
            {
                periods.Add(new Period(stretch.First, end));
            }
        }

        return periods;
    }
}
