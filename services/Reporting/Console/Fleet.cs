using System.Collections.Concurrent;
using Ostwald.Audit.Issuing;
using Ostwald.Contracts.Access;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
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
        var signedByPlant = ListedReductions
            .StatementsOf(statements.State)
            .Where(signed => signed is { Status: not StatementStatus.Superseded, Statement.RevocationReason: null })
            .ToLookup(signed => signed.Statement.Plant);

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
            if (result is { Archived: not true })
            {
                var signed = signedByPlant[result.Plant];
                plants.Add(
                    new FleetPlant(result, [.. signed.SelectMany(SignedTonnes), .. UnsignedTonnes(result, signed)])
                );
            }
        }

        return plants;
    }

    private static IEnumerable<VintageTonnes> SignedTonnes(SignedStatement signed)
    {
        var status =
            signed.Status == StatementStatus.Verified ? TonnesStatus.Verified : TonnesStatus.RestatementPending;
        return signed.Statement.Vintages.Select(year => new VintageTonnes(
            signed.Statement.Campaign,
            year.Key,
            status,
            year.Value
        ));
    }

    private static IEnumerable<VintageTonnes> UnsignedTonnes(PlantResult result, IEnumerable<SignedStatement> signed)
    {
        var signedCampaigns = signed.Select(one => one.Statement.Campaign);
        var signedParts = signed.SelectMany(one => one.Statement.Period?.Campaigns ?? []).ToLookup(part => part.Id);
        foreach (var project in result.Campaigns.OfType<ProjectResult>().ExceptBy(signedCampaigns, one => one.Id))
        {
            var status = project.Provisional ? TonnesStatus.Provisional : TonnesStatus.NotYetVerified;
            foreach (var (vintage, tonnesCo2e) in project.Vintages)
            {
                var inPeriods = signedParts[project.Id].Sum(part => part.Vintages.GetValueOrDefault(vintage));
                yield return new VintageTonnes(project.Id, vintage, status, tonnesCo2e - inPeriods);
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
