namespace Ostwald.Plants.Numbers;

/// <summary>Limits are inclusive, and a value within 1e-9 (relative) of one is on it.</summary>
public static class Limit
{
    private const double RelativeTolerance = 1e-9;

    /// <summary>The highest value that is still on an upper limit.</summary>
    public static double Highest(double limit) => limit + (RelativeTolerance * Math.Abs(limit));

    /// <summary>The lowest value that is still on a lower limit.</summary>
    public static double Lowest(double limit) => -Highest(-limit);

    public static bool AtMost(double value, double limit) => value <= Highest(limit);

    public static bool AtLeast(double value, double limit) => AtMost(-value, -limit);

    /// <summary>A bound that is null is not applied.</summary>
    public static bool Within(double value, double? min, double? max) =>
        (min is null || AtLeast(value, min.Value)) && (max is null || AtMost(value, max.Value));
}
