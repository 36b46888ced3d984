using System.Collections.Concurrent;
using Ostwald.Contracts.Access;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.Reporting.Reductions;
using Ostwald.ServiceDefaults.Feeds;

namespace Ostwald.Reporting.Console;

public enum TonnesStatus
{
    Verified,
    RestatementPending,
    NotYetVerified,
    Provisional,
}

public sealed record VintageTonnes(string Campaign, int Vintage, TonnesStatus Status, double TonnesCo2e);

public sealed record FleetPlant(PlantResult Result, IReadOnlyList<VintageTonnes> Tonnes)
{
    public ProjectResult? Latest { get; } =
        Result.Campaigns.OfType<ProjectResult>().LastOrDefault(project => project.EmissionFactor is not null);
}

/// <summary>Every plant's latest result, from this service's own copies. Only a result that has changed is read again.</summary>
public sealed class Fleet(Copies copies)
{
    private readonly ConcurrentDictionary<string, (Position Position, PlantResult? Result)> known = new();

    /// <summary>A campaign with a statement counts at its signed tonnes, and any other at its calculated ones.</summary>
    public async Task<IReadOnlyList<FleetPlant>> ReadAsync(Caller caller, CancellationToken cancel)
    {
        var signed = StatementBook
            .RowsOf((await copies.ReadAsync(Feed.Statements, StreamKinds.AllPlants, cancel)).State)
            .Where(row => row.Status != StatementStatus.Superseded)
            .ToLookup(
                row => row.Plant,
                row => new VintageTonnes(
                    row.Campaign,
                    row.Vintage,
                    row.Status == StatementStatus.Verified ? TonnesStatus.Verified : TonnesStatus.RestatementPending,
                    row.TonnesCo2e
                )
            );
        var plants = new List<FleetPlant>();
        foreach (
            var head in (await copies.HeadsAsync(StreamKinds.Result, cancel))
                .Where(head => caller.Reaches(StreamKinds.PlantOf(head.Stream)))
                .OrderBy(head => head.Stream, StringComparer.OrdinalIgnoreCase)
        )
        {
            if (await ResultAsync(head, cancel) is { } result)
            {
                var unsigned =
                    from project in result
                        .Campaigns.OfType<ProjectResult>()
                        .ExceptBy(signed[result.Plant].Select(row => row.Campaign), project => project.Id)
                    from year in project.Vintages
                    select new VintageTonnes(
                        project.Id,
                        year.Key,
                        project.Provisional ? TonnesStatus.Provisional : TonnesStatus.NotYetVerified,
                        year.Value
                    );
                plants.Add(new FleetPlant(result, [.. signed[result.Plant], .. unsigned]));
            }
        }

        return plants;
    }

    private async Task<PlantResult?> ResultAsync(Position head, CancellationToken cancel)
    {
        if (!known.TryGetValue(head.Stream, out var held) || held.Position != head)
        {
            var read = await copies.ReadAsync(Feed.Result, StreamKinds.PlantOf(head.Stream), cancel);
            known[head.Stream] = held = (read.Position, read.State);
        }

        return held.Result;
    }
}
