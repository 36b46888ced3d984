using Ostwald.Contracts.Quality;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Schedule;

/// <summary>Meter code 4.4.1 and 5.1.3 b: 95% of operating hours, counting only data that is in control.</summary>
public static class Availability
{
    public const double RequiredPercent = 95;

    public static IReadOnlyList<MonthlyAvailability> Of(MonitoredAnalyser analyser) =>
        !analyser.IsMain
            ? []
            :
            [
                .. from hour in analyser.Hours
                group hour by (hour.Start.Year * 100) + hour.Start.Month into month
                let valid = month.Count(hour =>
                    hour.Hour[analyser.Tenure.Channel] is not null
                    && (analyser.OutOfControlPeriods.Count == 0 || !IsOutOfControl(analyser, hour))
                )
                let percent = 100.0 * valid / month.Count()
                select new MonthlyAvailability(
                    $"{month.Key:0000-00}",
                    month.Count(),
                    valid,
                    percent,
                    Limit.AtLeast(percent, RequiredPercent)
                ),
            ];

    private static bool IsOutOfControl(MonitoredAnalyser analyser, OperatingHour hour) =>
        analyser.OutOfControlPeriods.Any(period => period.OverlapsHour(hour.Start));
}
