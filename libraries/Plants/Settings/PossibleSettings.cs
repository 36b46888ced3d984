using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;

namespace Ostwald.Plants.Settings;

/// <summary>
/// Refuses what cannot be true of any plant. It judges only what is being entered, so that a plant which was stored
/// with such a value still opens, and can still close its campaigns.
/// </summary>
public static class PossibleSettings
{
    private const double MaxGwp = 1000;
    private const double MaxCapacityTonnesPerYear = 10_000_000;
    private const double MaxStackAreaM2 = 1000;
    private const double MaxOperatingTemperatureC = 1500;
    private const int MaxQal2IntervalYears = 5;
    private const int MaxAstIntervalMonths = 12;

    // Suppliers round each metal's share.
    private const double MaxCompositionPercent = 101;

    public static void Check(Plant plant)
    {
        CheckGwp(plant.Gwp);
        BadInputException.Unless(
            plant.DesignCapacityTonnesPerYear <= MaxCapacityTonnesPerYear,
            "designCapacityTonnesPerYear",
            $"No plant makes over {MaxCapacityTonnesPerYear:N0} t a year. Is this in kilograms?"
        );
        BadInputException.Unless(
            plant.StackAreaM2 is null or <= MaxStackAreaM2,
            "stackAreaM2",
            $"No stack is over {MaxStackAreaM2:N0} m2 across. Is this in square centimetres?"
        );
        BadInputException.Unless(
            plant.OperatingTemperatureC is null or (> 0 and <= MaxOperatingTemperatureC),
            "operatingTemperatureC",
            $"The temperature must be above 0 and at most {MaxOperatingTemperatureC:N0} °C. Gauzes run at about 900."
        );
        CheckPermit(plant.Permit);
        CheckProject(plant.Project);
        CheckConstants(plant.Readings);
        foreach (var (index, campaign) in plant.Campaigns.Index())
        {
            CheckGauze(campaign.Gauze, $"campaigns[{index}].gauze");
        }
    }

    public static void CheckGwp(double gwp) =>
        BadInputException.Unless(
            gwp <= MaxGwp,
            "gwp",
            $"A GWP of {gwp} cannot be N2O's. The IPCC has published 310, 298, 273 and 265."
        );

    internal static void CheckGauze(Gauze? gauze, string setting)
    {
        var totalPercent = gauze?.Composition?.Values.Sum() ?? 0;
        BadInputException.Unless(
            totalPercent <= MaxCompositionPercent,
            $"{setting}.composition",
            $"The metals' shares add up to {totalPercent:0.##}%."
        );
    }

    private static void CheckProject(ProjectDetails? project)
    {
        BadInputException.Unless(
            project?.Site?.Latitude is null or (>= -90 and <= 90),
            "project.site.latitude",
            "A latitude is from -90 to 90 degrees."
        );
        BadInputException.Unless(
            project?.Site?.Longitude is null or (>= -180 and <= 180),
            "project.site.longitude",
            "A longitude is from -180 to 180 degrees."
        );
        BadInputException.Unless(
            project?.ExAnte?.TonnesCo2eByYear.All(year => PlantTime.IsPlausibleYear(year.Key) && year.Value >= 0)
                != false,
            "project.exAnte.tonnesCo2eByYear",
            $"Give tonnes of 0 or more, {PlantTime.PlausibleYears}."
        );
    }

    private static void CheckPermit(Permit? permit)
    {
        BadInputException.Unless(
            permit?.Qal2IntervalYears is null or (>= 1 and <= MaxQal2IntervalYears),
            "permit.qal2IntervalYears",
            $"The interval must be from 1 to {MaxQal2IntervalYears} years (EN 14181)."
        );
        BadInputException.Unless(
            permit?.AstIntervalMonths is null or (>= 1 and <= MaxAstIntervalMonths),
            "permit.astIntervalMonths",
            $"The interval must be from 1 to {MaxAstIntervalMonths} months (EN 14181)."
        );
    }

    private static void CheckConstants(ReadingsLayout? layout)
    {
        foreach (var (channel, mapping) in layout?.Channels ?? new Dictionary<Channel, ChannelMapping>())
        {
            if (mapping.Constant is not { } constant)
            {
                continue;
            }

            var unit = Units.Get(channel, mapping.Unit);
            var isTemperature = channel is Channel.StackTemperature or Channel.OxidationTemperature;
            var lowest = isTemperature ? -Gas.NormalKelvin : 0;
            BadInputException.Unless(
                unit.IsGauge || (constant * unit.Scale) + unit.Shift >= lowest,
                $"readings.channels.{OstwaldJson.NameOf(channel)}.constant",
                isTemperature ? "This is below absolute zero." : "This cannot be negative."
            );
        }
    }
}
