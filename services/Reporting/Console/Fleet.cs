using System.Collections.Concurrent;
using Ostwald.Audit.Issuing;
using Ostwald.Contracts.Access;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting.Record;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Record;
using Ostwald.Reports.Fleet;
using Ostwald.ServiceDefaults.Feeds;

namespace Ostwald.Reporting.Console;

/// <param name="Watch">Null when no campaign is open.</param>
/// <param name="Statements">The latest of each campaign and period.</param>
public sealed record FleetPlant(PlantResult Result, PlantWatch? Watch, IReadOnlyList<SignedStatement> Statements)
{
    public PlantPlanning? Planning { get; init; }

    public string Id => Result.Plant;

    public bool EarnsCredits => Methodology.Named(Result.Methodology).EarnsCredits;

    public string Name => Result.Name ?? Id;

    public IReadOnlyList<VintageTonnes> Tonnes => field ??= VintageTonnes.Of(Result, Statements);

    public CampaignWatch? OpenCampaign => Watch?.OpenCampaigns is [.., var open] ? open : null;

    public LossWatch? Loss => OpenCampaign?.Loss;
}

/// <summary>
/// Every plant's latest result, from this service's own copies. Only one that has changed is read again.
/// </summary>
public sealed class Fleet(Copies copies, PlantStates states)
{
    private readonly ConcurrentDictionary<string, (Position Recorded, Position? Figures, FleetPlant? Plant)> cache =
        new();

    /// <summary>The caller's plants that are not archived, by id.</summary>
    public async Task<IReadOnlyList<FleetPlant>> ReadAsync(Caller caller, CancellationToken cancel)
    {
        var statements = await StatementsAsync(cancel);
        var heads = await copies.HeadsAsync(Feed.Result, cancel);
        var figureHeads = await copies.HeadsAsync(Feed.Figures, cancel);
        var figuresByPlant = figureHeads.ToDictionary(head => StreamKinds.PlantOf(head.Stream));
        var plants = new List<FleetPlant>();
        foreach (var head in heads.OrderBy(head => head.Stream, StringComparer.OrdinalIgnoreCase))
        {
            var id = StreamKinds.PlantOf(head.Stream);
            if (
                caller.Reaches(id)
                && await CachedAsync(head, figuresByPlant.GetValueOrDefault(id), cancel)
                    is { Result.Archived: not true } plant
            )
            {
                plants.Add(
                    new FleetPlant(plant.Result, plant.Watch, [.. statements[id]]) { Planning = plant.Planning }
                );
            }
        }

        return plants;
    }

    /// <summary>Null before the plant's first result. The caller must be allowed to read it.</summary>
    public async Task<FleetPlant?> FindAsync(string id, CancellationToken cancel)
    {
        var plant = await ReadFiguresAsync(id, cancel);
        return plant is null ? null : plant with { Statements = [.. (await StatementsAsync(cancel))[id]] };
    }

    private async Task<ILookup<string, SignedStatement>> StatementsAsync(CancellationToken cancel)
    {
        var changes = await copies.ReadAsync(Feed.Statements, StreamKinds.AllPlants, cancel);
        var latest = ListedReductions.StatementsOf(changes.State).Where(signed => signed.ReplacedBy is null);
        return latest.ToLookup(signed => signed.Statement.Plant);
    }

    private async Task<FleetPlant?> CachedAsync(Position recorded, Position? figures, CancellationToken cancel)
    {
        var id = StreamKinds.PlantOf(recorded.Stream);
        if (cache.TryGetValue(id, out var cached) && cached.Recorded == recorded && cached.Figures == figures)
        {
            return cached.Plant;
        }

        var plant = await ReadFiguresAsync(id, cancel);
        cache[id] = (recorded, figures, plant);
        return plant;
    }

    private async Task<FleetPlant?> ReadFiguresAsync(string id, CancellationToken cancel)
    {
        var latest = await states.OfAsync(id, cancel);
        var recorded = await latest.ReadAsync(Feed.Result, cancel);
        var figures = (await latest.ReadAsync(Feed.Figures, cancel)).State;
        var result = PresentFigures.Of(recorded.State, recorded.Position, figures);
        return result is null
            ? null
            : new FleetPlant(result, figures?.Watch, Statements: []) { Planning = figures?.Planning };
    }
}
