using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Settings;

namespace Ostwald.Readings.Mappings;

/// <summary>A <c>plant.json</c> holds the ledger's settings and Acquisition's mapping in one document.</summary>
public static class PlantFile
{
    public static Plant Checked(Plant plant)
    {
        if (MappingOf(plant) is { } mapping)
        {
            MappingCheck.Check(mapping);
        }

        PlantCheck.Check(plant);
        PossibleSettings.Check(plant);
        return plant;
    }

    public static Mapping? MappingOf(Plant plant) =>
        plant.Readings is null
            ? null
            : new Mapping(plant.TimeZone, plant.Readings, plant.StackAreaM2, plant.MoisturePercent);
}
