using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.Results;
using Ostwald.Readings.Hours;

namespace Ostwald.Cli.Loading;

/// <summary>Loading removes nothing from the record. So when the record's figures are not the folder's, the user must hear why.</summary>
internal static class BeyondFolder
{
    /// <summary>Null when they agree.</summary>
    public static async Task<string?> WarningAsync(
        Gateway gateway,
        PlantInputs folder,
        Func<IEnumerable<string>> fileHashes,
        PlantResult recorded
    )
    {
        var ledger = folder.Calculate(recorded.Methodology);
        if (OstwaldJson.Same(ledger.CampaignResults(), recorded.Campaigns))
        {
            return null;
        }

        var id = folder.Plant.Id;
        var campaigns = (await gateway.GetAsync<Plant>(Gateway.Path($"plants/{id}"))).Campaigns;
        var hashes = fileHashes().ToHashSet();
        (string What, IEnumerable<string> Names)[] extras =
        [
            (
                "campaigns",
                campaigns.Select(campaign => campaign.Id).Except(folder.Plant.Campaigns.Select(campaign => campaign.Id))
            ),
            (
                "the end of",
                campaigns
                    .Where(campaign => !campaign.Open)
                    .Select(campaign => campaign.Id)
                    .Intersect(
                        folder.Plant.Campaigns.Where(campaign => campaign.End is null).Select(campaign => campaign.Id)
                    )
            ),
            (
                "tests",
                (await gateway.GetAsync<TestResults>(Gateway.Path($"plants/{id}/tests")))
                    .Tests.Select(test => test.Id)
                    .Except(folder.Quality.Tests.Keys)
            ),
            (
                "production on",
                (await gateway.GetAsync<List<ProductionDay>>(Gateway.Path($"plants/{id}/production")))
                    .Except(folder.Readings.Production.Values)
                    .Select(day => $"{day.Date:yyyy-MM-dd}")
            ),
            (
                "other files or versions of",
                (await gateway.GetAsync<List<OriginalFile>>(Gateway.Path($"plants/{id}/files")))
                    .Where(file => !hashes.Contains(file.Sha256))
                    .Select(file => file.Name)
                    .Distinct()
            ),
            (
                "invalidations",
                (await gateway.GetAsync<List<Invalidation>>(Gateway.Path($"plants/{id}/invalidations"))).Select(
                    struck => struck.Id
                )
            ),
        ];
        var held = extras
            .Where(extra => extra.Names.Any())
            .Select(extra => $"{extra.What} {Quoted.List(extra.Names)}")
            .DefaultIfEmpty("live readings, or later corrections");
        return $"These are the record's figures. The folder alone gives others, with a reduction of {Show.Number(ledger.ReductionTonnesCo2e, 1)} t CO2e. The record also holds {string.Join("; ", held)}. "
            + "Loading removes nothing: withdraw or invalidate what is wrong, in the console or through the API.";
    }
}
