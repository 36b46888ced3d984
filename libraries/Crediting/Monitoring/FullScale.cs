using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Monitoring;

/// <summary>
/// An hour's mean against its analyser's range. The mean is taken before calibration, since it is the analyser's own
/// signal that cannot pass its full scale.
/// </summary>
internal static class FullScale
{
    public static bool IsExceededIn(this AnalyserRange range, Hour hour) =>
        hour.Uncalibrated(range.Channel) is { } mean && range.In(hour) is { } top && !Limit.AtMost(mean, top);

    /// <summary>In internal units. Null outside the analyser's time, or without the stack's conditions.</summary>
    public static double? In(this AnalyserRange range, Hour hour)
    {
        if (!range.HoldsAt(hour.Start))
        {
            return null;
        }

        if (!range.AtStackConditions)
        {
            return range.FullScale;
        }

        var stackKelvin = Gas.NormalKelvin + hour[Channel.StackTemperature];
        return range.FullScale * Gas.NormalKelvin / stackKelvin * hour[Channel.StackPressure] / Gas.NormalKPa;
    }
}
