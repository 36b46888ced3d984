using Npgsql;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Streams;
using Ostwald.Reports.Alerts;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.Reporting.Alerts;

/// <summary>When a plant was last checked, against which result, and when its readings then ended.</summary>
public sealed record PlantCheck(string ResultHash, DateTimeOffset Time, DateTimeOffset? LatestReading);

/// <summary>The alerts and their deliveries, which all replicas share. If they are lost, whatever still holds is raised again.</summary>
public sealed class AlertBook(NpgsqlDataSource source)
{
    public const int KeptDays = 30;

    private const string Columns =
        "id, plant, kind, subject, severity, message, raised_at, cleared_at, attempts, delivered_at, failure";
    private const string Schema = """
        select pg_advisory_xact_lock(hashtextextended('migration', 0));
        create table if not exists plant_checks (plant text primary key, result_hash text not null, checked_at timestamptz not null, latest_reading timestamptz);
        create table if not exists alerts (
            id uuid primary key default gen_random_uuid(), plant text not null, kind text not null, subject text not null, severity text not null, message text not null,
            raised_at timestamptz not null default now(), cleared_at timestamptz, attempts integer not null default 0, next_attempt timestamptz not null default now(), delivered_at timestamptz, failure text);
        create unique index if not exists open_alerts on alerts (plant, kind, subject) where cleared_at is null;
        """;

    public Task<List<(Alert Alert, Delivery Delivery)>> ListAsync(bool withCleared, CancellationToken cancel) =>
        QueryAsync(
            $"select {Columns} from alerts where $1 or cleared_at is null order by raised_at desc, plant, kind, subject",
            Read,
            cancel,
            withCleared
        );

    public async Task<Dictionary<string, PlantCheck>> ChecksAsync(CancellationToken cancel) =>
        (
            await QueryAsync(
                "select plant, result_hash, checked_at, latest_reading from plant_checks",
                row =>
                    (
                        row.GetString(0),
                        new PlantCheck(row.GetString(1), row.GetFieldValue<DateTimeOffset>(2), TimeAt(row, 3))
                    ),
                cancel
            )
        ).ToDictionary();

    /// <summary>Raises what is new, rewords what still holds, and clears the rest.</summary>
    public async Task RecordAsync(
        Position result,
        DateTimeOffset? latestReading,
        IReadOnlyList<Condition> conditions,
        CancellationToken cancel
    )
    {
        var plant = StreamKinds.PlantOf(result.Stream);
        await using var connection = await source.OpenConnectionAsync(cancel);
        await using var transaction = await connection.BeginTransactionAsync(cancel);
        await connection.LockAsync($"alerts:{plant}", cancel);
        await connection.ExecuteAsync(
            "insert into plant_checks values ($1, $2, now(), $3::timestamptz) on conflict (plant) do update set result_hash = $2, checked_at = now(), latest_reading = excluded.latest_reading",
            cancel,
            plant,
            result.Hash,
            (object?)latestReading ?? DBNull.Value
        );
        await connection.ExecuteAsync(
            "update alerts set cleared_at = now() where plant = $1 and cleared_at is null and kind || '/' || subject <> all($2)",
            cancel,
            plant,
            conditions.Select(one => $"{one.Kind}/{one.Subject}").ToArray()
        );
        await connection.ExecuteAsync(
            "delete from alerts where plant = $1 and cleared_at < now() - make_interval(days => $2)",
            cancel,
            plant,
            KeptDays
        );
        foreach (var (kind, subject, severity, message) in conditions)
        {
            await connection.ExecuteAsync(
                "insert into alerts (plant, kind, subject, severity, message) values ($1, $2, $3, $4, $5) on conflict (plant, kind, subject) where cleared_at is null do update set severity = $4, message = $5",
                cancel,
                plant,
                $"{kind}",
                subject,
                $"{severity}",
                message
            );
        }

        await transaction.CommitAsync(cancel);
    }

    /// <summary>Takes the next alert that is due to be sent, for <paramref name="lease"/>: if this replica dies, another takes it then. One that cleared before any attempt is no longer news.</summary>
    public async Task<(Alert Alert, Delivery Delivery)?> ClaimAsync(
        int mostAttempts,
        TimeSpan lease,
        CancellationToken cancel
    ) =>
        await QueryAsync(
            $"""
            update alerts set attempts = attempts + 1, next_attempt = now() + $2 where id = (
                select id from alerts where delivered_at is null and attempts < $1 and next_attempt <= now() and (cleared_at is null or attempts > 0) order by next_attempt limit 1 for update skip locked)
            returning {Columns}
            """,
            Read,
            cancel,
            mostAttempts,
            lease
        )
            is [var claimed]
            ? claimed
            : null;

    public async Task SettleAsync(Guid alert, string? failure, TimeSpan retryAfter, CancellationToken cancel)
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        await connection.ExecuteAsync(
            "update alerts set failure = nullif($2, ''), delivered_at = case when $2 = '' then now() end, next_attempt = now() + $3 where id = $1",
            cancel,
            alert,
            failure ?? "",
            retryAfter
        );
    }

    private static (Alert, Delivery) Read(NpgsqlDataReader row) =>
        (
            new Alert(
                row.GetGuid(0),
                row.GetString(1),
                Enum.Parse<AlertKind>(row.GetString(2)),
                row.GetString(3),
                Enum.Parse<Severity>(row.GetString(4)),
                row.GetString(5),
                row.GetFieldValue<DateTimeOffset>(6),
                TimeAt(row, 7)
            ),
            new Delivery(row.GetInt32(8), TimeAt(row, 9), row.IsDBNull(10) ? null : row.GetString(10))
        );

    private static DateTimeOffset? TimeAt(NpgsqlDataReader row, int column) =>
        row.GetFieldValue<DateTimeOffset?>(column);

    // This service owns its database, and fills an empty one without a migration.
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
