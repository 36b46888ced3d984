namespace Ostwald.Plants.Numbers;

/// <summary>Descriptive statistics of a sample that is not empty.</summary>
public static class Sample
{
    /// <summary>With n − 1. A single value has no spread.</summary>
    public static double StandardDeviation(IReadOnlyCollection<double> values)
    {
        var mean = values.Average();
        if (values.Count < 2)
        {
            return 0;
        }

        var sumOfSquares = values.Sum(value => (value - mean) * (value - mean));
        return Math.Sqrt(sumOfSquares / (values.Count - 1));
    }

    /// <summary>Interpolated as a spreadsheet's PERCENTILE.INC is, because verifiers check in spreadsheets.</summary>
    public static double Percentile(IEnumerable<double> values, double share)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        var rank = share * (sorted.Length - 1);
        var below = (int)rank;
        if (below + 1 >= sorted.Length)
        {
            return sorted[below];
        }

        return sorted[below] + ((rank - below) * (sorted[below + 1] - sorted[below]));
    }

    public static double Median(IEnumerable<double> values) => Percentile(values, 0.5);
}
