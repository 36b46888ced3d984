using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Hours;

namespace Ostwald.Crediting.Annual;

/// <summary>An hour that counts towards a year's emissions. A value that it lacks is substituted.</summary>
internal sealed record CountedHour(MonitoredHour Monitored)
{
    private const double ValidHourShare = 0.8;
    private const double OxygenInAir = 0.2095;

    public DateTimeOffset Start => Monitored.Start;

    public double? MgPerNm3 => Monitored.Concentration.Value;

    public double? Nm3PerHour => Monitored.Flow.Value;

    /// <summary>Whether its flow comes from a meter in the stack, and not from the air balance.</summary>
    public bool HasMeasuredFlow => Nm3PerHour is not null && Monitored.Flow.Source.IsStackFlow();

    public bool IsSubstituted => MgPerNm3 is null || Nm3PerHour is null;

    /// <summary>The plant under the regulation's rule that a mean needs 80% of its readings.</summary>
    public static Plant SettingsOf(Plant plant, PlantReadings readings) =>
        WithSomeCampaign(plant, readings) with
        {
            ValidHourShare = ValidHourShare,
        };

    /// <summary>The year's operating hours, and any other hour with a concentration and a positive flow.</summary>
    public static List<CountedHour> InYear(int year, PlantOperation operation, QualityAssessment quality)
    {
        var stack = new StackReadings(quality, outOfControlVoids: false, aboveFullScaleVoids: false);
        CountedHour Count(OperatingHour hour)
        {
            var measured = stack.Flow(hour.Hour);
            var flow = measured.Value is null ? new StackValue(AirBalanceFlow(hour.Hour), Channel.AirFlow) : measured;
            return new CountedHour(new MonitoredHour(hour, stack.Concentration(hour.Hour), flow, IsInside: true));
        }

        var span = new Period(operation.Clock.Midnight(new(year, 1, 1)), operation.Clock.Midnight(new(year + 1, 1, 1)));
        var operating = operation
            .Campaigns.Where(run => span.Overlaps(new Period(run.Start, run.End)))
            .SelectMany(run => run.Hours.Concat(run.WithoutProduction))
            .Where(hour => hour.Start.Year == year)
            .Select(Count);
        var emitting = WithReadings(year, operation)
            .Select(hour => Count(new OperatingHour(hour, AcidTonnes: 0, AcidSource.None)))
            .Where(hour => hour.MgPerNm3 is not null && hour.Nm3PerHour > 0);
        return [.. operating.UnionBy(emitting, hour => hour.Start).OrderBy(hour => hour.Start)];
    }

    public static IEnumerable<Hour> WithReadings(int year, PlantOperation operation) =>
        operation
            .Hours.From(operation.Clock.Midnight(new DateOnly(year, 1, 1)).AddDays(-1))
            .TakeWhile(hour => hour.Start.Year <= year)
            .Where(hour => hour.Start.Year == year);

    public YearHour AsYearHour()
    {
        var operating = Monitored.Operating;
        double? acidTonnes = operating.AcidSource == AcidSource.None ? null : operating.AcidTonnes;
        return new YearHour(Start, MgPerNm3, Nm3PerHour, acidTonnes, operating.Hour[Channel.AmmoniaFlow]);
    }

    // A plant with no campaigns is one campaign, from its first reading to its last.
    private static Plant WithSomeCampaign(Plant plant, PlantReadings readings)
    {
        var first = readings.Hours.FirstOrDefault(hour => hour.Counts.Any(count => count > 0));
        if (plant.Campaigns.Count > 0 || first is null)
        {
            return plant;
        }

        var start = PlantTime.From(DateTimeOffset.FromUnixTimeSeconds(first.StartUnixSeconds));
        var all = new Campaign
        {
            Id = "all",
            Kind = CampaignKind.Project,
            Start = start,
            Open = true,
        };
        return plant with { Campaigns = [all] };
    }

    // The air's nitrogen passes through the plant, so the oxygen that is left tells the tail gas's flow.
    private static double? AirBalanceFlow(Hour hour)
    {
        if (hour[Channel.Oxygen] is not (< 100 and var oxygenPercent))
        {
            return null;
        }

        return hour[Channel.AirFlow] * (1 - OxygenInAir) / (1 - (oxygenPercent / 100));
    }
}
