using System.Collections.Concurrent;
using Npgsql;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Statements;
using Ostwald.Crediting.MonitoringPeriods;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Verifying;

/// <summary>
/// The <see cref="ReadingMarks"/> of every statement, by which the same readings are found under another plant id. A
/// statement's are written in the transaction that signs it.
/// </summary>
internal sealed class SignedReadings(NpgsqlDataSource source)
{
    public const string Schema = """
        create table if not exists signed_readings (
            mark bigint not null,
            plant text not null,
            statement text not null,
            primary key (mark, statement)
        );
        """;

    private readonly ConcurrentDictionary<string, bool> backfilled = new();

    public static Task AddAsync(
        NpgsqlConnection connection,
        PresentPlant plant,
        Statement statement,
        CancellationToken cancel
    )
    {
        const string Insert = "insert into signed_readings select unnest($1), $2, $3 on conflict do nothing";
        var marks = statement.Emissions is not null ? [] : ReadingMarks.Of(plant.Ledger, Claim.Of(statement).Span);
        return connection.ExecuteAsync(Insert, cancel, marks, plant.Id, statement.Id);
    }

    /// <summary>Notes in the plant whether another has signed a subject's readings, and gives those plants.</summary>
    public static async Task<List<string>> LookUpAsync(
        NpgsqlConnection connection,
        Registry registry,
        PresentPlant plant,
        string subject,
        CancellationToken cancel
    )
    {
        const string Select =
            "select distinct plant, statement from signed_readings where mark = any($1) and plant <> $2";
        var probes = plant.FindClaim(subject) is { Emissions: null } claim
            ? ReadingMarks.ProbesOf(plant.Ledger, claim.Span)
            : [];
        var found = await connection
            .QueryAsync(Select, row => (Plant: row.GetString(0), Statement: row.GetString(1)), cancel, probes, plant.Id)
            .ToListAsync(cancel);

        var others = found
            .Where(other => registry.StandingOf(other.Plant).Any(statement => statement.Id == other.Statement))
            .Select(other => other.Plant)
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToList();
        plant.SignedElsewhere.Remove(subject);
        if (others.Count > 0)
        {
            plant.SignedElsewhere.Add(subject);
        }

        return others;
    }

    public async Task<List<string>> LookUpAsync(
        Registry registry,
        PresentPlant plant,
        string subject,
        CancellationToken cancel
    )
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        return await LookUpAsync(connection, registry, plant, subject, cancel);
    }

    /// <summary>
    /// Release 0.1.0 kept no marks. Its statements, which have no serials, get those of today's hours.
    /// </summary>
    public async Task BackfillAsync(Registry registry, PresentPlant plant, CancellationToken cancel)
    {
        var old = registry.StandingOf(plant.Id).Where(statement => statement.Serials is null);
        foreach (var statement in old.Where(statement => !backfilled.ContainsKey(statement.Id)))
        {
            await using var connection = await source.OpenConnectionAsync(cancel);
            await AddAsync(connection, plant, statement, cancel);
            backfilled[statement.Id] = true;
        }
    }
}
