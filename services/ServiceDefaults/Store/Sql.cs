using System.Runtime.CompilerServices;
using Npgsql;

namespace Ostwald.ServiceDefaults.Store;

/// <summary>
/// Statements on a connection. Values stand for $1, $2 and so on, unless they are <see cref="Named"/>.
/// </summary>
public static class Sql
{
    // The holder of a lock may be storing a plant-year.
    internal const int LockTimeoutSeconds = 600;

    /// <summary>Held until the transaction ends, against every replica.</summary>
    public const string Lock = "select pg_advisory_xact_lock(hashtextextended($1, 0))";

    /// <summary>For what can be fetched or worked out again: its commit need not wait for the disk.</summary>
    public const string DoNotWaitForDisk = "select set_config('synchronous_commit', 'off', true)";

    public static NpgsqlParameter Named(string name, object? value) => new(name, value ?? DBNull.Value);

    public static void Add(this NpgsqlBatch batch, string sql, params object[] values)
    {
        var command = new NpgsqlBatchCommand(sql);
        command.Parameters.AddRange(ParametersOf(values));
        batch.BatchCommands.Add(command);
    }

    public static async Task<int> ExecuteAsync(
        this NpgsqlConnection connection,
        string sql,
        CancellationToken cancel,
        params object[] values
    )
    {
        await using var command = CommandOf(connection, sql, values);
        return await command.ExecuteNonQueryAsync(cancel);
    }

    public static async IAsyncEnumerable<T> QueryAsync<T>(
        this NpgsqlConnection connection,
        string sql,
        Func<NpgsqlDataReader, T> read,
        [EnumeratorCancellation] CancellationToken cancel,
        params object[] values
    )
    {
        await using var command = CommandOf(connection, sql, values);
        await using var reader = await command.ExecuteReaderAsync(cancel);
        while (await reader.ReadAsync(cancel))
        {
            yield return read(reader);
        }
    }

    /// <summary>Holds until the transaction ends, against every replica.</summary>
    public static async Task LockAsync(this NpgsqlConnection connection, string name, CancellationToken cancel)
    {
        await using var command = CommandOf(connection, Lock, name);
        command.CommandTimeout = LockTimeoutSeconds;
        await command.ExecuteNonQueryAsync(cancel);
    }

    internal static NpgsqlCommand CommandOf(NpgsqlConnection connection, string sql, params object[] values)
    {
        var command = new NpgsqlCommand(sql, connection);
        command.Parameters.AddRange(ParametersOf(values));
        return command;
    }

    private static NpgsqlParameter[] ParametersOf(object[] values) =>
        Array.ConvertAll(values, value => value as NpgsqlParameter ?? new NpgsqlParameter { Value = value });
}
