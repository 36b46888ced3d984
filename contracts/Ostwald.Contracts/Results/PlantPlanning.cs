using Ostwald.Contracts.Plants;

namespace Ostwald.Contracts.Results;

/// <summary>The settings that a fleet's outlook needs beside the results.</summary>
/// <param name="TonnesCo2eByYear">The ex-ante estimate.</param>
/// <param name="CatalystsInstalled">The days on which fresh N2O catalyst went in.</param>
public sealed record PlantPlanning(
    IReadOnlyDictionary<int, double> TonnesCo2eByYear,
    IReadOnlyList<DateOnly> CatalystsInstalled,
    DateOnly? CreditingEnd
)
{
    public static PlantPlanning Of(Plant plant)
    {
        var renewed = plant
            .Campaigns.Where(campaign => campaign.NewCatalyst == true)
            .Select(campaign => (DateOnly?)DateOnly.FromDateTime(campaign.Start.Local));
        return new PlantPlanning(
            plant.Project?.ExAnte?.TonnesCo2eByYear ?? new Dictionary<int, double>(),
            [.. renewed.Prepend(plant.CatalystInstalled).OfType<DateOnly>()],
            plant.CreditingEnd
        );
    }
}
