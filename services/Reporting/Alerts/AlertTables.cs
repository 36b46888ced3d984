using Npgsql;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.Reporting.Alerts;

/// <summary>
/// The tables of alerts, which all replicas share. They are no read model, so a rebuild leaves them alone. This service
/// owns its database, and creates them when it finds one missing.
/// </summary>
public sealed class AlertTables(NpgsqlDataSource source)
{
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
        create table if not exists alert_mails (
            id uuid primary key references alerts on delete cascade,
            attempts integer not null default 0,
            next_attempt timestamptz not null default now(),
            delivered_at timestamptz,
            failure text
        );
        create table if not exists acknowledgements (
            id uuid primary key references alerts on delete cascade,
            severity text not null,
            author text not null,
            at timestamptz not null default now(),
            note text not null
        );
        create table if not exists alert_settings (plant text primary key, settings bytea not null);
        """;

    public async Task<T> UseAsync<T>(Func<NpgsqlConnection, Task<T>> use, CancellationToken cancel)
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        try
        {
            return await use(connection);
        }
        catch (PostgresException fault) when (fault.SqlState == PostgresErrorCodes.UndefinedTable)
        {
            await connection.ExecuteAsync(Schema, cancel);
            return await use(connection);
        }
    }

    public Task<List<T>> QueryAsync<T>(
        string sql,
        Func<NpgsqlDataReader, T> read,
        CancellationToken cancel,
        params object[] values
    ) => UseAsync(connection => connection.QueryAsync(sql, read, cancel, values).ToListAsync(cancel).AsTask(), cancel);

    public Task<int> ExecuteAsync(string sql, CancellationToken cancel, params object[] values) =>
        UseAsync(connection => connection.ExecuteAsync(sql, cancel, values), cancel);
}
