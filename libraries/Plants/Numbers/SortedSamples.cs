namespace Ostwald.Plants.Numbers;

/// <summary>The median of several samples together, without joining them.</summary>
public static class SortedSamples
{
    /// <summary>
    /// The same to the last bit as <see cref="Sample.Median"/> of all the values. Null if there are none.
    /// </summary>
    /// <param name="samples">Each in ascending order, and with no value below 0.</param>
    public static double? Median(IReadOnlyList<double[]> samples)
    {
        var count = samples.Sum(sample => sample.Length);
        if (count == 0)
        {
            return null;
        }

        var lower = ValueAt((count - 1) / 2, samples);
        var upper = ValueAt(count / 2, samples);
        return count % 2 == 1 ? lower : Sample.Median([lower, upper]);
    }

    // Doubles that are not negative are in the same order as their bits. So this is a binary search, among all doubles,
    // for the lowest one that has more than `rank` values at or below it.
    private static double ValueAt(int rank, IReadOnlyList<double[]> samples)
    {
        var low = 0L;
        var high = BitConverter.DoubleToInt64Bits(double.PositiveInfinity);
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            var limit = BitConverter.Int64BitsToDouble(middle);
            if (samples.Sum(sample => CountUpTo(limit, sample)) > rank)
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return BitConverter.Int64BitsToDouble(low);
    }

    // No value ever compares as equal, so the search ends just past the last one that is not above the limit.
    private static int CountUpTo(double limit, double[] sorted) => ~sorted.AsSpan().BinarySearch(new JustAbove(limit));

    private readonly struct JustAbove(double limit) : IComparable<double>
    {
        public int CompareTo(double other) => other <= limit ? 1 : -1;
    }
}
