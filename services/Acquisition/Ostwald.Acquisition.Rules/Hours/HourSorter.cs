using System.Runtime.InteropServices;
using Ostwald.Acquisition.Rules.Blocks;
using Ostwald.Acquisition.Rules.Exports;
using Ostwald.Contracts.Readings;
using Ostwald.SharedRules.Time;
using Ostwald.Tables.Files;

namespace Ostwald.Acquisition.Rules.Hours;

/// <summary>
/// Gathers readings by hour, in whatever order and from however many files they come. Memory stays level
/// because full buffers go, encoded, to scratch space that the caller supplies and this class disposes.
/// </summary>
public sealed class HourSorter(Mapping mapping, IReadOnlyList<Invalidation> invalidations, Func<Stream> openScratch) : IDisposable
{
    private const int BufferedRowsLimit = 200_000;
    private const int RowsPerPartOverhead = 10;
    private const int PreviewHours = 6;

    private readonly HourlyAverager averager = new(mapping, invalidations);
    private readonly PlantClock clock = PlantClock.For(mapping.TimeZone);
    private readonly Dictionary<long, List<BlockPart>> buffered = [];
    private readonly Dictionary<long, SortedHour> hours = [];
    private int bufferedRows;
    private int heldRows;
    private Stream? scratch;

    /// <summary>The hours that have readings, in order.</summary>
    public IReadOnlyList<long> HourStarts()
    {
        EndFile();
        return [.. hours.Keys.Order()];
    }

    /// <summary>A file that overrides wins over those read before it.</summary>
    public IReadOnlyList<TableReport> Read(InputFile file, bool overrides = false)
    {
        EndFile();
        var reports = ExportReader.Read(file, mapping, part => Add(part with { Overrides = overrides }));
        EndFile();
        return reports;
    }

    /// <summary>Live readings keep their instants and values under any mapping. Only the hours that they fall in can move.</summary>
    public void AddLive(IEnumerable<ReadingBlock> blocks)
    {
        foreach (var block in blocks)
        {
            var rows = Enumerable.Range(0, block.Count).Select(row => (block.UnixMillisecondsAt(row), (Func<Channel, double?>)(channel => block.Values[(int)channel]?[row])));
            foreach (var part in LiveRows.Blocks(rows, mapping))
            {
                Add(new BlockPart(part, "live readings"));
            }
        }
    }

    public void Add(BlockPart part)
    {
        var start = part.Block.HourStartUnixSeconds;
        (CollectionsMarshal.GetValueRefOrAddDefault(buffered, start, out _) ??= []).Add(part);
        if ((bufferedRows += part.Block.Count + RowsPerPartOverhead) > BufferedRowsLimit)
        {
            Seal(except: buffered.Count > 1 ? start : null, spill: true);
        }
    }


    public HourlyMeans Means(long hourStart) => hours[hourStart].Means ??= averager.Average(Readings(hourStart).Block);

    public byte[] Encoded(long hourStart) => hours[hourStart].Fragments is [{ Held: null } only] ? Load(only) : BlockCodec.Encode(Readings(hourStart).Block);

    public BlockPart Readings(long hourStart) => BlockMerge.Merge(hours[hourStart].Fragments.ConvertAll(Restore), clock);

    /// <summary>Enough means for a person to see whether a file was understood.</summary>
    public ReadingSeries FirstHours()
    {
        var series = new SeriesRows(mapping, invalidations);
        return new ReadingSeries(Resolution.Hour, series.UnitsAt(Resolution.Hour), [.. series.OfMeans(HourStarts().Take(PreviewHours).Select(Means), Resolution.Hour)]);
    }

    public void Dispose() => scratch?.Dispose();

    private void EndFile() => Seal(except: null, spill: scratch is not null);

    private void Seal(long? except, bool spill)
    {
        var starts = buffered.Keys.Where(start => start != except).ToList();
        spill |= heldRows > BufferedRowsLimit;
        foreach (var (part, means, bytes) in InOrder.Map(starts.Chunk(16), some => some.Select(start => Prepare(buffered[start], spill)).ToList()).SelectMany(some => some))
        {
            ref var hour = ref CollectionsMarshal.GetValueRefOrAddDefault(hours, means.StartUnixSeconds, out var known);
            hour ??= new SortedHour();
            hour.Means = known ? null : means;
            hour.Fragments.Add(bytes is null ? new Fragment(part.File, part.Overrides) { Held = part } : Spill(part, bytes));
            heldRows += bytes is null ? part.Block.Count : 0;
        }

        starts.ForEach(start => buffered.Remove(start));
        bufferedRows = buffered.Values.Sum(parts => parts.Sum(part => part.Block.Count));
    }


    private (BlockPart Part, HourlyMeans Means, byte[]? Bytes) Prepare(List<BlockPart> parts, bool spill)
    {
        // A file that corrects the record must still agree with itself.
        var part = BlockMerge.Merge(parts.ConvertAll(one => one with { Overrides = false }), clock) with { Overrides = parts[0].Overrides };
        return (part, averager.Average(part.Block), spill ? BlockCodec.Encode(part.Block) : null);
    }

    private Fragment Spill(BlockPart part, byte[] bytes)
    {
        scratch ??= openScratch();
        var lines = part.Lines ?? [];
        var consecutive = lines.Length == 0 || Enumerable.Range(lines[0], lines.Length).SequenceEqual(lines);
        var fragment = new Fragment(part.File, part.Overrides) { Offset = scratch.Seek(0, SeekOrigin.End), Bytes = bytes.Length, FirstLine = consecutive ? lines.FirstOrDefault() : null };
        scratch.Write(bytes);
        scratch.Write(consecutive ? [] : MemoryMarshal.AsBytes(lines.AsSpan()));
        return fragment;
    }

    private byte[] Load(Fragment fragment)
    {
        var bytes = new byte[fragment.Bytes];
        scratch!.Position = fragment.Offset;
        scratch.ReadExactly(bytes);
        return bytes;
    }

    private BlockPart Restore(Fragment fragment)
    {
        if (fragment.Held is { } held)
        {
            return held;
        }

        var block = BlockCodec.Decode(Load(fragment));
        var lines = Enumerable.Range(fragment.FirstLine ?? 0, block.Count).ToArray();
        scratch!.ReadExactly(fragment.FirstLine is null ? MemoryMarshal.AsBytes(lines.AsSpan()) : []);
        return new BlockPart(block, fragment.File, lines, fragment.Overrides);
    }

    private sealed class SortedHour
    {
        public List<Fragment> Fragments { get; } = new(1);

        public HourlyMeans? Means { get; set; }
    }

    private sealed record Fragment(string? File, bool Overrides)
    {
        public BlockPart? Held { get; init; }

        public long Offset { get; init; }

        public int Bytes { get; init; }

        public int? FirstLine { get; init; }
    }
}
