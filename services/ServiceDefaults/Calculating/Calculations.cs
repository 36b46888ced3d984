using System.Text.Json;
using Npgsql;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Streams;
using Ostwald.Events.Keeping;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.ServiceDefaults.Calculating;

/// <summary>
/// Shares plants out among a service's replicas. Whichever takes a plant first calculates it, and leaves a note of the
/// inputs. The others find the note, and do nothing. Each calculation starts from the steps that the last one kept.
/// </summary>
public sealed class Calculations(NpgsqlDataSource source, FoldCache cache, PlantSignals signals) : IDisposable
{
    // Each holds a connection for its lock, and needs another to record an event.
    private const int AtOnce = 4;

    // A step is held both as its JSON and as objects.
    private const int HeldSize = 3;

    // What other code worked out is never used, whether or not that release changed the rules.
    private static readonly string Code = Fingerprints.Of(
        Directory
            .GetFiles(AppContext.BaseDirectory, "Ostwald.*.dll")
            .Order(StringComparer.Ordinal)
            .Select(file => Fingerprints.OfBytes(File.ReadAllBytes(file)))
    );

    private readonly SemaphoreSlim semaphore = new(AtOnce);

    /// <summary>
    /// For a calculation whose inputs have proved out of date. It leaves no note, and is tried again.
    /// </summary>
    public static Exception Overtaken(string plant) =>
        new NotReadyException($"The inputs of {plant} changed while it was being calculated.");

    /// <summary>Calculates a plant, unless some replica has done so from the same inputs.</summary>
    /// <param name="inputs">
    /// All that the outcome depends on, as something that has a fingerprint. Include the position of any stream that
    /// the calculation writes to, since its event and the note are committed apart.
    /// </param>
    /// <param name="calculate">
    /// Records what must be recorded, and gives the plant's read model, if there is one.
    /// </param>
    /// <returns>The read model, if this call made one.</returns>
    public async Task<IPublication?> OnceAsync<TInputs>(
        string plant,
        TInputs inputs,
        Func<Memo, Task<IPublication?>> calculate,
        CancellationToken cancel
    )
    {
        var fingerprint = Fingerprints.Of((Code, inputs));
        await semaphore.WaitAsync(cancel);
        try
        {
            await using var connection = await source.OpenConnectionAsync(cancel);
            await using var transaction = await connection.BeginTransactionAsync(cancel);
            var last = await CalculationTable.LockAsync(connection, plant, cancel);
            if (last?.Inputs == fingerprint)
            {
                return null;
            }

            var earlier = await StepsAsync(connection, plant, last, cancel);
            var memo = new Memo(earlier.ByKey);
            var readModel = await calculate(memo);

            var used = new Steps(HashOf(memo.Used), memo.Used);
            await SaveAsync(
                connection,
                plant,
                new LastCalculation(fingerprint, used.Hash),
                earlier,
                used,
                readModel,
                cancel
            );
            await transaction.CommitAsync(cancel);
            Keep(plant, used);
            signals.Raise(plant);
            return readModel;
        }
        finally
        {
            semaphore.Release();
        }
    }

    /// <summary>For a question that is answered from the kept steps, and keeps none of its own.</summary>
    public async Task<Memo> MemoAsync(string plant, CancellationToken cancel)
    {
        await using var connection = await source.OpenConnectionAsync(cancel);

        // The note and the steps must be of one calculation, since only the note says which code kept them.
        await using var transaction = await connection.BeginTransactionAsync(
            System.Data.IsolationLevel.RepeatableRead,
            cancel
        );
        var last = await CalculationTable.ReadLastAsync(connection, plant, cancel);
        var steps = await StepsAsync(connection, plant, last, cancel);
        return new Memo(steps.ByKey);
    }

    /// <summary>The plant's read model as JSON. Null if there is none past that version.</summary>
    public async Task<byte[]?> ReadModelAsync(string plant, long afterVersion, CancellationToken cancel)
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        return await CalculationTable.ReadModelAsync(connection, plant, afterVersion, cancel);
    }

    public void Dispose() => semaphore.Dispose();

    internal async Task<IReadOnlyList<Position>> ReadModelHeadsAsync(string kind, CancellationToken cancel)
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        return await CalculationTable.ReadModelHeadsAsync(connection, kind, cancel);
    }

    private static string HashOf(IReadOnlyDictionary<string, MemoEntry> steps) =>
        $"{Code} {Fingerprints.Of(steps.Keys.Order(StringComparer.Ordinal))}";

    private static async Task SaveAsync(
        NpgsqlConnection connection,
        string plant,
        LastCalculation calculation,
        Steps earlier,
        Steps used,
        IPublication? readModel,
        CancellationToken cancel
    )
    {
        await using var batch = connection.CreateBatch();
        CalculationTable.AddSave(batch, plant, calculation);
        if (used.Hash != earlier.Hash)
        {
            var unchanged = used.ByKey.Keys.Where(earlier.ByKey.ContainsKey).ToArray();
            var added = used.ByKey.Where(step => !earlier.ByKey.ContainsKey(step.Key)).ToDictionary();
            CalculationTable.AddSteps(batch, plant, unchanged, added);
        }

        if (readModel is not null)
        {
            var json = JsonSerializer.SerializeToUtf8Bytes(readModel, readModel.GetType(), OstwaldJson.Options);
            CalculationTable.AddReadModel(batch, plant, readModel.Position, json);
        }

        await batch.ExecuteNonQueryAsync(cancel);
    }

    private async Task<Steps> StepsAsync(
        NpgsqlConnection connection,
        string plant,
        LastCalculation? last,
        CancellationToken cancel
    )
    {
        if (last is null || !last.Steps.StartsWith(Code, StringComparison.Ordinal))
        {
            return new Steps(Hash: "", new Dictionary<string, MemoEntry>());
        }

        if (cache.Find<Steps>($"steps of {plant}") is { } cached && cached.Hash == last.Steps)
        {
            return cached;
        }

        var stored = await CalculationTable.ReadStepsAsync(connection, plant, cancel);
        var steps = new Steps(HashOf(stored), stored);
        Keep(plant, steps);
        return steps;
    }

    private void Keep(string plant, Steps steps) =>
        cache.Keep($"steps of {plant}", steps, HeldSize * steps.ByKey.Values.Sum(step => (long)step.Json.Length));

    private sealed record Steps(string Hash, IReadOnlyDictionary<string, MemoEntry> ByKey);
}
