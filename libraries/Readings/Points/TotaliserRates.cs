using Ostwald.Contracts.Readings;

namespace Ostwald.Readings.Points;

/// <summary>The rate between each two readings of a running total. Where it cannot be known, there is none.</summary>
/// <param name="rateSeconds">The time that the rate is per.</param>
internal sealed class TotaliserRates(
    Totaliser totaliser,
    double longestGapSeconds,
    double rateSeconds,
    List<Point> points
)
{
    // A reset from just below the roll-over would otherwise pass for one, at a rate that no neighbour shows.
    private const double MostTimesNeighbour = 2;

    public IEnumerable<Segment> Segments()
    {
        for (var index = 1; index < points.Count; index++)
        {
            if (AmountUpTo(index) is { } amount)
            {
                var rate = RateOf(amount, index);
                yield return new Segment(
                    points[index - 1].UnixMilliseconds,
                    points[index].UnixMilliseconds,
                    rate,
                    rate
                );
            }
        }
    }

    private double SecondsUpTo(int index) =>
        (points[index].UnixMilliseconds - points[index - 1].UnixMilliseconds) / 1000.0;

    private double RateOf(double amount, int index) => amount * rateSeconds / SecondsUpTo(index);

    /// <summary>Null unless both readings are good and near enough.</summary>
    private double? StepUpTo(int index)
    {
        var isKnown =
            index > 0
            && index < points.Count
            && points[index - 1].IsGood
            && points[index].IsGood
            && SecondsUpTo(index) <= longestGapSeconds;
        return isKnown ? points[index].Value - points[index - 1].Value : null;
    }

    // A logger that loses its meter for one reading writes 0, and then the whole total again.
    private bool IsDropout(int index) =>
        StepUpTo(index) < 0
        && StepUpTo(index) + StepUpTo(index + 1) >= 0
        && !IsRolledOver(index)
        && !totaliser.ResetsAfterReading;

    private bool IsRolledOver(int index)
    {
        if (totaliser.RollsOverAt + StepUpTo(index) is not { } amount || amount < 0)
        {
            return false;
        }

        int[] neighbours = [index - 1, index + 1];
        var usualRates = neighbours
            .Where(other => StepUpTo(other) >= 0)
            .Select(other => RateOf(StepUpTo(other)!.Value, other))
            .ToList();
        return usualRates.Count > 0 && RateOf(amount, index) <= MostTimesNeighbour * usualRates.Min();
    }

    private double? AmountUpTo(int index)
    {
        if (StepUpTo(index) is not { } step || IsDropout(index - 1))
        {
            return null;
        }

        if (step >= 0)
        {
            return step;
        }

        if (IsRolledOver(index))
        {
            return totaliser.RollsOverAt + step;
        }

        return totaliser.ResetsAfterReading && points[index].Value > 0 ? points[index].Value : null;
    }
}
