using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.CrossChecks.Values;

/// <summary>Moisture and pressure scale the gas, so an impossible one scales the N2O too.</summary>
internal static class StackConditions
{
    public const string MoistureCode = "moisture-impossible";
    public const string PressureCode = "stack-pressure-impossible";

    private const double MostMoisturePercent = 5;
    private const double LowestKPa = 50;
    private const double HighestKPa = 200;

    private const string UsualMoisture = "Tail gas leaves the absorber with 0.3 to 2%, and over 5% is not possible.";

    private static readonly CrossCheck Moisture = new(
        MoistureCode,
        Topic.Monitoring,
        "Correct 'moisturePercent' or the moisture channel's unit, and check the 'basis' of n2o and flow."
    );

    private static readonly CrossCheck Pressure = new(
        PressureCode,
        Topic.Monitoring,
        "Check the unit of the stackPressure channel, and that it is absolute and not gauge."
    );

    public static IEnumerable<Finding> OfSettings(Plant plant, Methodology methodology)
    {
        if (plant.MoisturePercent is { } percent && !Limit.AtMost(percent, MostMoisturePercent))
        {
            var message = $"The stack gas is stated to have {percent}% of moisture. {UsualMoisture}";
            yield return Moisture.Raise(methodology, campaign: null, message);
        }
    }

    public static IEnumerable<Finding> Of(CheckedHours campaign)
    {
        if (Outside(campaign, Channel.Moisture, min: null, MostMoisturePercent) is var (wet, percent))
        {
            var message = $"In {wet.Count} hours the stack gas has a mean moisture of {percent:N1}%. {UsualMoisture}";
            yield return campaign.Raise(Moisture, message, wet);
        }

        if (Outside(campaign, Channel.StackPressure, LowestKPa, HighestKPa) is var (hours, kPa))
        {
            var message =
                $"In {hours.Count} hours the absolute stack pressure averages {kPa:N1} kPa, and only {LowestKPa} "
                + $"to {HighestKPa} is possible. Most likely it is in another unit, or is a gauge pressure.";
            yield return campaign.Raise(Pressure, message, hours);
        }
    }

    private static (List<MonitoredHour> Hours, double Mean)? Outside(
        CheckedHours campaign,
        Channel channel,
        double? min,
        double max
    )
    {
        var outside = campaign
            .Hours.Where(hour => hour.Operating.Hour[channel] is { } value && !Limit.Within(value, min, max))
            .ToList();
        return CheckedHours.AreTooMany(outside.Count, campaign.Hours.Count)
            ? (outside, outside.Average(hour => hour.Operating.Hour[channel]!.Value))
            : null;
    }
}
