using Ostwald.Cli.Folders;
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

/// <summary>
/// Loading removes nothing from the record, so the record's figures can differ from those of the folder alone.
/// This tells the user why.
/// </summary>
internal sealed class RecordMismatch(Gateway gateway, PlantFolder folder, PlantInputs inputs)
{
    /// <summary>Null when the figures agree.</summary>
    public async Task<string?> WarningAsync(PlantResult recorded)
    {
        var ledger = inputs.Calculate(recorded.Methodology);
        if (OstwaldJson.Same(ledger.CampaignResults(), recorded.Campaigns))
        {
            return null;
        }

        var plant = await gateway.GetAsync<Plant>(Gateway.Path($"plants/{inputs.Plant.Id}"));
        (string Kind, IEnumerable<string> Names)[] extras =
        [
            ("campaigns", ExtraCampaigns(plant)),
            ("the end of", EndedOnlyInRecord(plant)),
            ("tests", await ExtraTestsAsync()),
            ("production on", await ExtraProductionDaysAsync()),
            ("other files or versions of", await ExtraFilesAsync()),
            ("invalidations", await InvalidationsAsync()),
        ];
        var descriptions = extras
            .Where(extra => extra.Names.Any())
            .Select(extra => $"{extra.Kind} {Quoted.List(extra.Names)}")
            .DefaultIfEmpty("live readings, or later corrections");
        var folderReduction = Show.Number(ledger.ReductionTonnesCo2e, 1);
        return "These are the record's figures. "
            + $"The folder alone gives others, with a reduction of {folderReduction} t CO2e. "
            + $"The record also holds {string.Join("; ", descriptions)}. "
            + "Loading removes nothing: withdraw or invalidate what is wrong, in the console or through the API.";
    }

    private static IEnumerable<string> Ids(IEnumerable<Campaign> campaigns) =>
        campaigns.Select(campaign => campaign.Id);

    private IEnumerable<string> ExtraCampaigns(Plant recorded) =>
        Ids(recorded.Campaigns).Except(Ids(inputs.Plant.Campaigns));

    private IEnumerable<string> EndedOnlyInRecord(Plant recorded)
    {
        var endedInRecord = recorded.Campaigns.Where(campaign => !campaign.Open);
        var openInFolder = inputs.Plant.Campaigns.Where(campaign => campaign.End is null);
        return Ids(endedInRecord).Intersect(Ids(openInFolder));
    }

    private async Task<IEnumerable<string>> ExtraTestsAsync()
    {
        var recorded = await GetAsync<TestResults>("tests");
        return recorded.Tests.Select(test => test.Id).Except(inputs.Quality.Tests.Keys);
    }

    private async Task<IEnumerable<string>> ExtraProductionDaysAsync()
    {
        var recorded = await GetAsync<List<ProductionDay>>("production");
        return recorded.Except(inputs.Readings.Production.Values).Select(day => $"{day.Date:yyyy-MM-dd}");
    }

    private async Task<IEnumerable<string>> ExtraFilesAsync()
    {
        var folderFiles = folder.ReadingFiles.Append(folder.ProductionFile).OfType<string>();
        var folderHashes = folderFiles.Select(LocalFiles.Sha256Of).ToHashSet();
        var recorded = await GetAsync<List<OriginalFile>>("files");
        return recorded.Where(file => !folderHashes.Contains(file.Sha256)).Select(file => file.Name).Distinct();
    }

    private async Task<IEnumerable<string>> InvalidationsAsync()
    {
        var recorded = await GetAsync<List<Invalidation>>("invalidations");
        return recorded.Select(invalidation => invalidation.Id);
    }

    private Task<T> GetAsync<T>(string resource) =>
        gateway.GetAsync<T>(Gateway.Path($"plants/{inputs.Plant.Id}/{resource}"));
}
