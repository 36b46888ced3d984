namespace Ostwald.Readings.Points;

/// <summary>A value at an instant. NaN marks a bad one, which ends the value before it.</summary>
internal readonly record struct Point(long UnixMilliseconds, double Value)
{
    public bool IsGood => !double.IsNaN(Value);
}

/// <summary>A stretch of time over which a channel's value runs straight from one number to another.</summary>
internal readonly record struct Segment(long FromMilliseconds, long ToMilliseconds, double FromValue, double ToValue)
{
    public double ValueAt(double unixMilliseconds) =>
        FromValue
        + ((ToValue - FromValue) * (unixMilliseconds - FromMilliseconds) / (ToMilliseconds - FromMilliseconds));
}
