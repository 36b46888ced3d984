using System.CommandLine;
using System.Security.Cryptography;
using Ostwald.Audit.History;
using Ostwald.Audit.Verifying;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Access;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Events;

namespace Ostwald.Cli.Auditing;

/// <summary>Downloads the events and checks them here, so that the servers' word is not taken for it.</summary>
internal sealed class Audit(Gateway gateway, bool deep)
{
    private readonly List<string> problems = [];
    private readonly Dictionary<string, IReadOnlyList<string>> read = [];
    private int streams;
    private long events;
    private int statements;
    private int blobs;

    public static Command Command()
    {
        var plants = new Argument<string[]>("PLANT")
        {
            Description = "The default is every plant that the token reaches.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var held = new Option<string[]>("--statement")
        {
            Description = "A file with a JWS that you kept. The record must still hold it, and all that it rests on.",
            HelpName = "F",
        };
        var (key, deep) = (
            Verify.KeyOption(),
            new Option<bool>("--deep") { Description = "Also check every original, block and report against its hash." }
        );
        return new Verb(
            "audit",
            "Find events that were edited, removed or reordered, and history cut short or rewritten.",
            "audit",
            "audit my-plant --statement P1.jws --key jwks.json --deep"
        )
        {
            plants,
            held,
            key,
            deep,
        }.PrintsAsync(
            async parsed =>
            {
                using var gateway = new Gateway();
                return await new Audit(gateway, parsed.GetValue(deep)).RunAsync(
                    parsed.GetValue(plants) ?? [],
                    [.. (parsed.GetValue(held) ?? []).Select(ReadStatement)],
                    Verify.ReadKeys(parsed.GetValue(key))
                );
            },
            audit =>
            {
                audit.Problems.ToList().ForEach(problem => Show.Line($"FAILED  {problem}"));
                Show.Line(
                    $"{(audit.Clean ? "Clean" : $"{audit.Problems.Count} problems")}: {audit.Events:N0} events in {audit.Streams} streams, {audit.Statements} statements, {(audit.Blobs == 0 ? "no stored files (--deep checks them)" : $"{audit.Blobs:N0} stored files")}."
                );
            },
            audit => audit.Clean
        );
    }

    private static string ReadStatement(string file)
    {
        var jws = File.ReadAllText(LocalFiles.Input(file).Name).Trim();
        try
        {
            Jws.PayloadOf(jws);
            return jws;
        }
        catch (System.Text.Json.JsonException)
        {
            throw new BadInputException("This is not a statement's JWS.", new Place(file));
        }
    }

    private async Task<AuditResult> RunAsync(string[] named, string[] held, KeySet? userKeys)
    {
        if ((await gateway.GetAsync<Caller>("me")).Reaches(StreamKinds.AllPlants))
        {
            foreach (var kind in new[] { StreamKinds.Registry, StreamKinds.Keys })
            {
                await TryAsync(kind, async () =>
                    problems.AddRange(
                        HashChain.FirstBreak(await EventsAsync($"events/{kind}")) is { } broken ? [broken] : []
                    )
                );
            }
        }

        // What each owner counts, and what the others have received from it, show a tail that was cut off.
        var witnessed = await gateway.GetAsync<List<Witness>>("streams");
        var plants = (
            named.Length > 0
                ? named
                : witnessed
                    .Select(one => StreamKinds.PlantOf(one.Position.Stream))
                    .Where(plant => plant != StreamKinds.AllPlants)
        )
            .Union(held.Select(jws => Jws.PayloadOf(jws).Plant))
            .ToList();
        foreach (var plant in plants)
        {
            var kept = held.Where(jws => Jws.PayloadOf(jws).Plant == plant).ToList();
            BadInputException.Unless(
                kept.Count > 0 || witnessed.Exists(one => StreamKinds.PlantOf(one.Position.Stream) == plant),
                "",
                $"There is no plant {Quoted.Text(plant)} that this token reaches."
            );
            await TryAsync(plant, () => CheckPlantAsync(plant, kept, userKeys));
        }

        problems.AddRange(
            witnessed
                .Where(one => read.ContainsKey(one.Position.Stream))
                .Select(one => HashChain.Against(read[one.Position.Stream], one.Position, one.By))
                .OfType<string>()
        );
        return new AuditResult(streams, events, statements, blobs, [.. problems.Distinct()]);
    }

    private async Task CheckPlantAsync(string plant, List<string> kept, KeySet? userKeys)
    {
        // Whatever pins a position is read before the stream that it pins.
        List<string> listed = [];
        await TryAsync($"The statements of {plant}", async () =>
            listed.AddRange(
                (await gateway.GetAsync<List<SignedStatement>>(Gateway.Path($"plants/{plant}/statements"))).Select(
                    signed => signed.Jws
                )
            )
        );
        var all = new List<StoredEvent>();
        foreach (var kind in StreamKinds.OfPlant.Reverse())
        {
            all.AddRange(
                await EventsAsync(Gateway.Path($"plants/{plant}/events/{kind}"), StreamKinds.Name(kind, plant))
            );
        }

        var (history, signed) = (new PlantHistory(plant, all), listed.Union(kept).ToList());
        statements += signed.Count;
        problems.AddRange(
            PlantAudit.Problems(
                history,
                signed,
                signed.Count == 0 ? new KeySet([]) : userKeys ?? await gateway.GetAsync<KeySet>("jwks")
            )
        );
        problems.AddRange(
            kept.Except(listed)
                .Select(jws => $"Statement {Jws.PayloadOf(jws).Id}, which you hold, is no longer in the record.")
        );
        if (deep)
        {
            await CheckBlobsAsync(history);
        }
    }

    private async Task CheckBlobsAsync(PlantHistory history)
    {
        var heads = StreamKinds
            .Entered.Select(kind => new Position(StreamKinds.Name(kind, history.Plant), history.Of(kind).Count, ""))
            .ToList();
        var wanted = history.BlobsUpTo(heads).ToDictionary(blob => blob.Sha256);
        blobs += wanted.Count;
        await gateway.ReadAsync(Gateway.Path($"plants/{history.Plant}/blobs"), async content =>
        {
            await using var tar = new System.Formats.Tar.TarReader(content);
            while (await tar.GetNextEntryAsync() is { } entry)
            {
                if (
                    wanted.Remove(entry.Name, out var blob)
                    && Convert.ToHexStringLower(await SHA256.HashDataAsync(entry.DataStream ?? Stream.Null))
                        != blob.Sha256
                )
                {
                    problems.Add(
                        $"{history.Plant}: {blob.Name ?? "a block of readings"} ({blob.Sha256}) does not match its hash: it was edited."
                    );
                }
            }
        });
        problems.AddRange(
            wanted
                .Values.Take(20)
                .Select(blob => $"{history.Plant}: {blob.Name ?? "a block of readings"} ({blob.Sha256}) is missing.")
        );
    }

    private async Task<List<StoredEvent>> EventsAsync(string path, string? stream = null)
    {
        var stored = new List<StoredEvent>();
        await gateway.ReadAsync(path, async content =>
            stored.AddRange(
                (
                    await System
                        .Text.Json.JsonSerializer.DeserializeAsyncEnumerable<StoredEvent>(
                            content,
                            topLevelValues: true,
                            OstwaldJson.Options
                        )
                        .ToListAsync()
                ).OfType<StoredEvent>()
            )
        );
        read[stream ?? StreamKinds.Name(path.Split('/')[^1], StreamKinds.AllPlants)] = stored.ConvertAll(one =>
            one.Link.Hash
        );
        (streams, events) = (streams + (stored.Count > 0 ? 1 : 0), events + stored.Count);
        return stored;
    }

    // An edit can leave an event that the services, or this, cannot read at all. That is a finding, and the audit goes on.
    private async Task TryAsync(string what, Func<Task> check)
    {
        try
        {
            await check();
        }
        catch (Exception fault)
            when (fault is ServerFaultException || (fault is not BadInputException && PlantHistory.IsDamage(fault)))
        {
            problems.Add($"{what} cannot be read: {fault.Message}");
        }
    }
}
