namespace Ostwald.Simulator;

/// <summary>
/// A plant whose load wanders and whose gauze ages. Now and then it trips, spikes or loses its analyser.
/// Every value comes from one seeded sequence, so adding or reordering a draw changes all the output after it.
/// </summary>
internal sealed class PlantProcess(PlantDesign design)
{
    private const int SecondsPerHour = 3600;
    private const double AcidPerAmmonia = 3.51;

    // How much the concentration rises over a campaign as the gauze ages, as a share of its mean.
    private const double AgeingShare = 0.16;

    // How much of the load's deviation from normal carries over into the next hour.
    private const double LoadPersistence = 0.6;

    private const int MeanHoursBetweenOutliers = 400;
    private const double LowOutlierFactor = 0.5;
    private const double HighOutlierFactor = 1.6;

    private static readonly Outage Trip = new(MeanHoursBetween: 1200, MinHours: 4, MaxHours: 20);
    private static readonly Outage AnalyserFailure = new(MeanHoursBetween: 700, MinHours: 2, MaxHours: 11);

    private readonly Random random = new(design.Seed);

    /// <summary>Nearly normal, with a mean of 0 and a standard deviation of 1.</summary>
    public double Noise() => (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5) * 2;

    public IEnumerable<Reading> Campaign(DateTimeOffset start, DateTimeOffset end, bool abated)
    {
        var loadDeviation = 0.0;
        var tripHoursLeft = 0;
        var analyserDownHoursLeft = 0;
        for (var hour = start; hour < end; hour = hour.AddHours(1))
        {
            loadDeviation = Around(LoadPersistence * loadDeviation, 0.012);
            tripHoursLeft = NextHoursLeft(Trip, tripHoursLeft);
            analyserDownHoursLeft = NextHoursLeft(AnalyserFailure, analyserDownHoursLeft);
            var shareElapsed = (hour - start) / (end - start);
            var means = new HourMeans(
                MgPerNm3: NextConcentration(shareElapsed, abated),
                TemperatureC: Around(893.5, 1.6),
                PressureKPa: Around(390, 9),
                RatioPercent: Around(10.1, 0.06)
            );
            for (var second = 0; second < SecondsPerHour; second += design.IntervalSeconds)
            {
                var time = hour.AddSeconds(second);
                var load = Around(1 + loadDeviation, 0.003);
                yield return tripHoursLeft > 0
                    ? TrippedReading(time)
                    : RunningReading(time, means, load, isAnalyserDown: analyserDownHoursLeft > 0);
            }
        }
    }

    private double Around(double mean, double standardDeviation) => mean + (standardDeviation * Noise());

    // Counts down an outage that is under way, or else may start one.
    private int NextHoursLeft(Outage outage, int hoursLeft)
    {
        if (hoursLeft > 0)
        {
            return hoursLeft - 1;
        }

        var starts = random.Next(outage.MeanHoursBetween) == 0;
        return starts ? random.Next(outage.MinHours, outage.MaxHours + 1) : 0;
    }

    private double NextConcentration(double shareElapsed, bool abated)
    {
        var outlierFactor = NextOutlierFactor();
        var ageingFactor = Around(1 + (AgeingShare * (shareElapsed - 0.5)), 0.01);
        return design.ConcentrationMgPerNm3 * ageingFactor * outlierFactor * design.ShareEmitted(abated);
    }

    private double NextOutlierFactor()
    {
        if (random.Next(MeanHoursBetweenOutliers) != 0)
        {
            return 1;
        }

        return random.Next(2) == 0 ? LowOutlierFactor : HighOutlierFactor;
    }

    private Reading TrippedReading(DateTimeOffset time) =>
        new(
            time,
            MgPerNm3: 0,
            Nm3PerHour: 0,
            TemperatureC: Around(120, 1),
            PressureKPa: 101,
            AmmoniaTonnesPerHour: 0,
            RatioPercent: 0,
            AcidTonnesPerHour: 0,
            StackC: 40
        );

    private Reading RunningReading(DateTimeOffset time, HourMeans means, double load, bool isAnalyserDown)
    {
        var acidTonnesPerHour = design.AcidTonnesPerHour * load;
        return new Reading(
            time,
            MgPerNm3: isAnalyserDown ? null : means.MgPerNm3 * Around(1, 0.005),
            Nm3PerHour: design.FlowNm3PerHour * Around(load, 0.003),
            TemperatureC: Around(means.TemperatureC, 0.5),
            PressureKPa: Around(means.PressureKPa, 1),
            AmmoniaTonnesPerHour: acidTonnesPerHour / AcidPerAmmonia * Around(1, 0.002),
            RatioPercent: Around(means.RatioPercent, 0.02),
            AcidTonnesPerHour: acidTonnesPerHour,
            StackC: Around(117, 1)
        );
    }

    private readonly record struct Outage(int MeanHoursBetween, int MinHours, int MaxHours);

    private readonly record struct HourMeans(
        double MgPerNm3,
        double TemperatureC,
        double PressureKPa,
        double RatioPercent
    );
}
