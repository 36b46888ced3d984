using System.Collections.Concurrent;
using Ostwald.Contracts.Access;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.Reporting.Reductions;
using Ostwald.Reporting.Results;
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
    /// <summary>Of any status. Null if the plant has none.</summary>
    public double? TotalTonnesCo2e => Tonnes.Count == 0 ? null : Tonnes.Sum(row => row.TonnesCo2e);

    public double VerifiedTonnesCo2e =>
        Tonnes.Where(row => row.Status == TonnesStatus.Verified).Sum(row => row.TonnesCo2e);
}

/// <summary>
/// Every plant's latest result, from this service's own copies. Only a result that has changed is read again.
/// </summary>
public sealed class Fleet(Copies copies, PlantStates states)
{
    private readonly ConcurrentDictionary<string, (Position Recorded, Position? Figures, PlantResult? Result)> cache =
        new();

    /// <summary>
    /// A campaign with a statement counts at its signed tonnes, and any other at its calculated ones.
    /// </summary>
    public async Task<IReadOnlyList<FleetPlant>> ReadAsync(Caller caller, CancellationToken cancel)
    {
        var statements = await copies.ReadAsync(Feed.Statements, StreamKinds.AllPlants, cancel);
        var signedByPlant = StatementBook
            .RowsOf(statements.State)
            .Where(row => row.Status != StatementStatus.Superseded)
            .ToLookup(row => row.Plant, SignedTonnes);

        var heads = await copies.HeadsAsync(Feed.Result, cancel);
        var figureHeads = await copies.HeadsAsync(Feed.Figures, cancel);
        var figuresByPlant = figureHeads.ToDictionary(head => StreamKinds.PlantOf(head.Stream));
        var callersHeads = heads
            .Where(head => caller.Reaches(StreamKinds.PlantOf(head.Stream)))
            .OrderBy(head => head.Stream, StringComparer.OrdinalIgnoreCase);
        var plants = new List<FleetPlant>();
        foreach (var head in callersHeads)
        {
            var figures = figuresByPlant.GetValueOrDefault(StreamKinds.PlantOf(head.Stream));
            var result = await ResultAsync(head, figures, cancel);
            if (result is not null)
            {
                var signed = signedByPlant[result.Plant];
                plants.Add(new FleetPlant(result, [.. signed, .. UnsignedTonnes(result, signed)]));
            }
        }

        return plants;
    }

    private static VintageTonnes SignedTonnes(VerifiedReduction row)
    {
        var status = row.Status == StatementStatus.Verified ? TonnesStatus.Verified : TonnesStatus.RestatementPending;
        return new VintageTonnes(row.Campaign, row.Vintage, status, row.TonnesCo2e);
    }

    private static IEnumerable<VintageTonnes> UnsignedTonnes(PlantResult result, IEnumerable<VintageTonnes> signed)
    {
        var signedCampaigns = signed.Select(row => row.Campaign);
        foreach (var project in result.Campaigns.OfType<ProjectResult>().ExceptBy(signedCampaigns, one => one.Id))
        {
            var status = project.Provisional ? TonnesStatus.Provisional : TonnesStatus.NotYetVerified;
            foreach (var (vintage, tonnesCo2e) in project.Vintages)
            {
                yield return new VintageTonnes(project.Id, vintage, status, tonnesCo2e);
            }
        }
    }

    private async Task<PlantResult?> ResultAsync(Position recorded, Position? figures, CancellationToken cancel)
    {
        var plant = StreamKinds.PlantOf(recorded.Stream);
        if (cache.TryGetValue(plant, out var cached) && cached.Recorded == recorded && cached.Figures == figures)
        {
            return cached.Result;
        }

        var result = await states.ReadPresentAsync(plant, cancel);
        cache[plant] = (recorded, figures, result);
        return result;
    }
}
