using System.Security.Cryptography;
using System.Text.Json;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Server;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Exports;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Files;

namespace Ostwald.Cli.Loading;

/// <summary>
/// Sends the rows of a file that have not been acknowledged yet. The file is read from its start each time,
/// because the order of day and month, and the repeated autumn hour, can only be told from the rows before.
/// </summary>
internal sealed class FileFollower(Gateway gateway, string plant, string stateFile)
{
    private const int MaxFileBytes = 256 << 20;

    private readonly Dictionary<string, Sent> sent = ReadState(stateFile);

    public long SentReadings { get; private set; }

    public async Task SendAsync(string file)
    {
        var (info, key) = (
            new FileInfo(file),
            $"{Environment.GetEnvironmentVariable("OSTWALD_URL")} {plant} {Path.GetFullPath(file)}"
        );
        var before = sent.GetValueOrDefault(key);
        if (
            (before?.FileBytes, before?.Written) == (info.Length, info.LastWriteTimeUtc)
            || WholeLines(file, info.Length) is not { Length: > 0 } content
        )
        {
            return;
        }

        // A file that was replaced, and not added to, is sent again whole. The system takes each reading once.
        var afterLine =
            before is not null
            && before.Bytes <= content.Length
            && before.Sha256 == HashOf(content.AsSpan(0, before.Bytes))
                ? before.Line
                : 0;
        var mapping = await gateway.GetAsync<Mapping>(Gateway.Path($"plants/{plant}/mapping"));
        var parts = new List<BlockPart>();
        ExportReader.Read(InputFile.Of(file, content), mapping, part =>
            parts.AddRange(part.Lines!.Max() > afterLine ? [part] : [])
        );
        foreach (
            var readings in parts
                .OrderBy(part => part.Block.HourStartUnixSeconds)
                .SelectMany(part => ReadingsOf(part, afterLine, mapping))
                .Chunk(LiveBatch.MaxReadings)
        )
        {
            try
            {
                await gateway.SendAsync<Receipt>(
                    HttpMethod.Post,
                    Gateway.Path($"plants/{plant}/readings/live"),
                    new LiveBatch(readings)
                );
                SentReadings += readings.Length;
            }
            catch (BadInputException refusal)
            {
                throw new BadInputException(
                    $"Nothing from this line on is sent until the file is mended, or uploaded by an operator. The system says: {refusal.Message}",
                    new Place(file, parts.SelectMany(part => part.Lines!).Where(line => line > afterLine).Min())
                );
            }
        }

        sent[key] = new Sent(
            info.Length,
            info.LastWriteTimeUtc,
            content.Length,
            HashOf(content),
            parts.Select(part => part.Lines!.Max()).Append(afterLine).Max()
        );
        await LocalFiles.WriteAsync(stateFile, target =>
            JsonSerializer.SerializeAsync(target, sent, OstwaldJson.Options)
        );
    }

    private static IEnumerable<LiveReading> ReadingsOf(BlockPart part, int afterLine, Mapping mapping)
    {
        var channels = mapping.Columns().Where(channel => part.Block.Values[(int)channel] is not null).ToList();
        return Enumerable
            .Range(0, part.Block.Count)
            .Where(row => part.Lines![row] > afterLine)
            .Select(row => new LiveReading(
                PlantTime.From(
                    DateTimeOffset.FromUnixTimeMilliseconds(
                        part.Block.UnixMillisecondsAt(row) + mapping.MarkMilliseconds(channels[0])
                    )
                ),
                channels
                    .Where(channel => !double.IsNaN(part.Block.Values[(int)channel]![row]))
                    .ToDictionary(channel => channel, channel => part.Block.Values[(int)channel]![row])
            ));
    }

    // A line that the logger is still writing may stop inside a number. Workbooks and archives have no lines, and are whole or refused.
    private static byte[] WholeLines(string file, long bytes)
    {
        using var source = LocalFiles.Open(file);
        var content = new byte[
            bytes <= MaxFileBytes
                ? bytes
                : throw new TooLargeException(
                    $"A followed file may be at most {MaxFileBytes >> 20} MiB. Start a new one each day, and send this one with 'ostwald load'.",
                    new Place(file)
                )
        ];
        var read = content.AsSpan(0, source.ReadAtLeast(content, content.Length, throwOnEndOfStream: false));
        var end = read.LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
        return read switch
        {
            [0x1F, 0x8B, ..] or [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, ..] => read.ToArray(),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => read[..(Math.Min(read.Length, end + 1) & ~1)].ToArray(),
            _ => read[..end].ToArray(),
        };
    }

    // Without its notes it sends everything again, which is slower and no less right.
    private static Dictionary<string, Sent> ReadState(string file)
    {
        try
        {
            return OstwaldJson.Read<Dictionary<string, Sent>>(File.ReadAllBytes(file));
        }
        catch (Exception fault) when (fault is FileNotFoundException or JsonException)
        {
            return [];
        }
    }

    private static string HashOf(ReadOnlySpan<byte> content) => Convert.ToHexStringLower(SHA256.HashData(content));

    /// <summary>The file as last seen, and the whole lines of it that were acknowledged.</summary>
    private sealed record Sent(long FileBytes, DateTime Written, int Bytes, string Sha256, int Line);
}
