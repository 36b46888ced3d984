namespace Ostwald.Simulator;

/// <summary>One synthetic reading, in internal units. The concentration is null while the analyser is down.</summary>
public readonly record struct Reading(
    DateTimeOffset Time,
    double? MgPerNm3,
    double Nm3PerHour,
    double TemperatureC,
    double PressureKPa,
    double AmmoniaTonnesPerHour,
    double RatioPercent,
    double AcidTonnesPerHour,
    double StackC
);

/// <summary>A plant that wanders about its load, ages its gauze, trips, spikes and loses its analyser now and then.</summary>
public sealed class Process(PlantDesign design)
{
    private const double AcidPerAmmonia = 3.51;
    private const double AgeingShare = 0.16;

    private readonly Random random = new(design.Seed);

    /// <summary>Nearly normal, with a standard deviation of 1.</summary>
    public double Noise() => (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5) * 2;

    public IEnumerable<Reading> Campaign(DateTimeOffset start, DateTimeOffset end, bool abated)
    {
        var (load, tripHours, downHours) = (0.0, 0, 0);
        for (var hour = start; hour < end; hour = hour.AddHours(1))
        {
            load = (0.6 * load) + (0.012 * Noise());
            tripHours =
                tripHours > 0 ? tripHours - 1
                : random.Next(1200) == 0 ? random.Next(4, 21)
                : 0;
            downHours =
                downHours > 0 ? downHours - 1
                : random.Next(700) == 0 ? random.Next(2, 12)
                : 0;
            var age = ((hour - start) / (end - start)) - 0.5;
            var outlier = random.Next(400) == 0 ? (random.Next(2) == 0 ? 0.5 : 1.6) : 1;
            var concentration =
                design.ConcentrationMgPerNm3
                * (1 + (AgeingShare * age) + (0.01 * Noise()))
                * outlier
                * (abated ? 1 - (design.AbatementPercent / 100) : 1);
            var (temperature, pressure, ratio) = (
                893.5 + (1.6 * Noise()),
                390 + (9 * Noise()),
                10.1 + (0.06 * Noise())
            );
            for (var second = 0; second < 3600; second += design.IntervalSeconds)
            {
                var (time, rate) = (hour.AddSeconds(second), 1 + load + (0.003 * Noise()));
                var acid = design.AcidTonnesPerHour * rate;
                yield return tripHours > 0
                    ? new Reading(time, 0, 0, 120 + Noise(), 101, 0, 0, 0, 40)
                    : new Reading(
                        time,
                        downHours > 0 ? null : concentration * (1 + (0.005 * Noise())),
                        design.FlowNm3PerHour * (rate + (0.003 * Noise())),
                        temperature + (0.5 * Noise()),
                        pressure + Noise(),
                        acid / AcidPerAmmonia * (1 + (0.002 * Noise())),
                        ratio + (0.02 * Noise()),
                        acid,
                        117 + Noise()
                    );
            }
        }
    }
}
