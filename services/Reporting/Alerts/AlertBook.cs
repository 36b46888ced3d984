using Npgsql;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Streams;
using Ostwald.Reports.Alerts;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.Reporting.Alerts;

/// <summary>When a plant was last checked, against which result, and when its readings then ended.</summary>
public sealed record PlantCheck(string ResultHash, DateTimeOffset Time, DateTimeOffset? LatestReading);

/// <summary>
/// The alerts and their deliveries, which all replicas share. If they are lost, whatever still holds is raised again.
/// </summary>
public sealed class AlertBook(NpgsqlDataSource source)
{
    public const int KeptDays = 30;

    private const string Columns =
        "id, plant, kind, subject, severity, message, raised_at, cleared_at, attempts, delivered_at, failure";
    private const string Schema = """
        select pg_advisory_xact_lock(hashtextextended('migration', 0));

        create table if not exists plant_checks (
            plant text primary key,
            result_hash text not null,
            checked_at timestamptz not null,
            latest_reading timestamptz
        );

        create table if not exists alerts (
            id uuid primary key default gen_random_uuid(),
            plant text not null,
            kind text not null,
            subject text not null,
            severity text not null,
            message text not null,
            raised_at timestamptz not null default now(),
            cleared_at timestamptz,
            attempts integer not null default 0,
            next_attempt timestamptz not null default now(),
            delivered_at timestamptz,
            failure text
        );

        create unique index if not exists open_alerts on alerts (plant, kind, subject) where cleared_at is null;
        """;

    public Task<List<(Alert Alert, Delivery Delivery)>> ListAsync(bool withCleared, CancellationToken cancel)
    {
        const string Sql = $"""
            select {Columns}
            from alerts
            where $1 or cleared_at is null
            order by raised_at desc, plant, kind, subject
            """;
        return QueryAsync(Sql, ReadAlert, cancel, withCleared);
    }

    /// <summary>The latest check of each plant, by the plant's id.</summary>
    public async Task<Dictionary<string, PlantCheck>> ChecksAsync(CancellationToken cancel)
    {
        const string Sql = "select plant, result_hash, checked_at, latest_reading from plant_checks";
        var checks = await QueryAsync(Sql, ReadCheck, cancel);
        return checks.ToDictionary();
    }

    /// <summary>Raises what is new, rewords what still holds, and clears the rest.</summary>
    public async Task RecordAsync(
        Position result,
        DateTimeOffset? latestReading,
        IReadOnlyList<Condition> conditions,
        CancellationToken cancel
    )
    {
        const string SaveCheck = """
            insert into plant_checks values ($1, $2, now(), $3::timestamptz)
            on conflict (plant) do update
            set result_hash = $2, checked_at = now(), latest_reading = excluded.latest_reading
            """;
        const string ClearOthers = """
            update alerts set cleared_at = now()
            where plant = $1 and cleared_at is null and kind || '/' || subject <> all($2)
            """;
        const string DeleteOld = """
            delete from alerts
            where plant = $1 and cleared_at < now() - make_interval(days => $2)
            """;
        const string RaiseOrReword = """
            insert into alerts (plant, kind, subject, severity, message) values ($1, $2, $3, $4, $5)
            on conflict (plant, kind, subject) where cleared_at is null do update
            set severity = $4, message = $5
            """;

        var plant = StreamKinds.PlantOf(result.Stream);
        var stillHolding = conditions.Select(condition => $"{condition.Kind}/{condition.Subject}").ToArray();

        // A batch is one transaction.
        await using var batch = source.CreateBatch();
        batch.Add(Sql.Lock, $"alerts:{plant}");
        batch.Add(Sql.DoNotWaitForDisk);
        batch.Add(SaveCheck, plant, result.Hash, (object?)latestReading ?? DBNull.Value);
        batch.Add(ClearOthers, plant, stillHolding);
        batch.Add(DeleteOld, plant, KeptDays);
        foreach (var (kind, subject, severity, message) in conditions)
        {
            batch.Add(RaiseOrReword, plant, $"{kind}", subject, $"{severity}", message);
        }

        await batch.ExecuteNonQueryAsync(cancel);
    }

    /// <summary>
    /// Takes the next alert that is due to be sent, for <paramref name="lease"/>: if this replica dies, another takes
    /// it after that. An alert that cleared before its first attempt is never sent.
    /// </summary>
    public async Task<(Alert Alert, Delivery Delivery)?> ClaimAsync(
        int mostAttempts,
        TimeSpan lease,
        CancellationToken cancel
    )
    {
        const string Sql = $"""
            update alerts set attempts = attempts + 1, next_attempt = now() + $2
            where id = (
                select id from alerts
                where delivered_at is null
                    and attempts < $1
                    and next_attempt <= now()
                    and (cleared_at is null or attempts > 0)
                order by next_attempt
                limit 1
                for update skip locked
            )
            returning {Columns}
            """;
        var claimed = await QueryAsync(Sql, ReadAlert, cancel, mostAttempts, lease);
        return claimed.Count == 1 ? claimed[0] : null;
    }

    /// <summary>Without a <paramref name="failure"/>, the alert counts as delivered.</summary>
    public async Task RecordAttemptAsync(Guid alert, string? failure, TimeSpan retryAfter, CancellationToken cancel)
    {
        const string Sql = """
            update alerts
            set failure = nullif($2, ''),
                delivered_at = case when $2 = '' then now() end,
                next_attempt = now() + $3
            where id = $1
            """;
        await using var connection = await source.OpenConnectionAsync(cancel);
        await connection.ExecuteAsync(Sql, cancel, alert, failure ?? "", retryAfter);
    }

    private static (Alert Alert, Delivery Delivery) ReadAlert(NpgsqlDataReader row)
    {
        var alert = new Alert(
            Id: row.GetGuid(0),
            Plant: row.GetString(1),
            Kind: Enum.Parse<AlertKind>(row.GetString(2)),
            Subject: row.GetString(3),
            Severity: Enum.Parse<Severity>(row.GetString(4)),
            Message: row.GetString(5),
            RaisedAt: row.GetFieldValue<DateTimeOffset>(6),
            ClearedAt: row.GetFieldValue<DateTimeOffset?>(7)
        );
        var delivery = new Delivery(
            Attempts: row.GetInt32(8),
            DeliveredAt: row.GetFieldValue<DateTimeOffset?>(9),
            Failure: row.IsDBNull(10) ? null : row.GetString(10)
        );
        return (alert, delivery);
    }

    private static (string Plant, PlantCheck Check) ReadCheck(NpgsqlDataReader row)
    {
        var plant = row.GetString(0);
        var check = new PlantCheck(
            ResultHash: row.GetString(1),
            Time: row.GetFieldValue<DateTimeOffset>(2),
            LatestReading: row.GetFieldValue<DateTimeOffset?>(3)
        );
        return (plant, check);
    }

    // This service owns its database, so it creates the tables when it finds them missing, without a migration.
    private async Task<List<T>> QueryAsync<T>(
        string sql,
        Func<NpgsqlDataReader, T> read,
        CancellationToken cancel,
        params object[] values
    )
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        try
        {
            return await connection.QueryAsync(sql, read, cancel, values).ToListAsync(cancel);
        }
        catch (PostgresException fault) when (fault.SqlState == PostgresErrorCodes.UndefinedTable)
        {
            await connection.ExecuteAsync(Schema, cancel);
            return await connection.QueryAsync(sql, read, cancel, values).ToListAsync(cancel);
        }
    }
}
