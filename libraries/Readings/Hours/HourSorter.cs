using System.Runtime.InteropServices;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Time;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Exports;
using Ostwald.Tables.Files;

namespace Ostwald.Readings.Hours;

/// <summary>
/// Gathers readings by hour, in whatever order and from however many files they come. Memory stays level
/// because full buffers go, encoded, to scratch space that the caller supplies and this class disposes.
/// </summary>
public sealed class HourSorter(Mapping mapping, IReadOnlyList<Invalidation> invalidations, Func<Stream> openScratch)
    : IDisposable
{
    private const int MostBufferedRows = 640_000;
    private const int RowsPerPartOverhead = 15;
    private const int ScatteredHours = 200;
    private const int SealsAhead = 2;
    private const int PreviewHours = 6;

    private readonly HourlyAverager averager = new(mapping, invalidations);
    private readonly PlantClock clock = PlantClock.For(mapping.TimeZone);
    private readonly Dictionary<long, List<BlockPart>> buffered = [];
    private readonly Queue<Task<List<Prepared>>> sealing = [];
    private readonly Dictionary<long, Fragment> hours = [];
    private readonly Spill spill = new(openScratch);
    private int bufferedRows;

    // Few enough that buffers are garbage before a collection can move them.
    private int bufferedRowsLimit = 10_000;

    /// <summary>The hours that have readings, in order. Ask for them before anything else: a conflict in what was read may surface only here.</summary>
    public IReadOnlyList<long> HourStarts()
    {
        Seal();
        Collect(leaving: 0);
        long[] starts = [.. hours.Keys];
        Array.Sort(starts);
        return starts;
    }

    /// <summary>A file that overrides wins over those read before it.</summary>
    public IReadOnlyList<TableReport> Read(InputFile file, bool overrides = false)
    {
        Seal();
        var reports = ExportReader.Read(file, mapping, part => Add(overrides ? part with { Overrides = true } : part));
        Seal();
        return reports;
    }

    /// <summary>As <see cref="ExportReader.ReadBad"/>. Returns the hours that have such readings.</summary>
    public IReadOnlyList<long> ReadBad(InputFile file)
    {
        ExportReader.ReadBad(file, mapping, Add);
        return HourStarts();
    }

    /// <summary>Files of equal standing, two at a time: much of reading a small file cannot be shared out between cores.</summary>
    public IReadOnlyList<TableReport> Read(IEnumerable<InputFile> files)
    {
        var gate = new Lock();
        void Take(BlockPart part)
        {
            lock (gate)
            {
                Add(part);
            }
        }

        return
        [
            .. InOrder
                .MapTwoAtATime(files, file => ExportReader.Read(file, mapping, Take))
                .SelectMany(reports => reports),
        ];
    }

    /// <summary>Live readings keep their instants and values under any mapping. Only the hours that they fall in can move.</summary>
    public void AddLive(IEnumerable<ReadingBlock> blocks)
    {
        foreach (var block in blocks)
        {
            var rows = Enumerable
                .Range(0, block.Count)
                .Select(row =>
                    (
                        block.UnixMillisecondsAt(row),
                        (Func<Channel, double?>)(channel => block.Values[(int)channel]?[row])
                    )
                );
            foreach (var part in LiveRows.Blocks(rows, mapping))
            {
                Add(new BlockPart(part, "live readings"));
            }
        }
    }

    public void Add(BlockPart part)
    {
        if (
            (bufferedRows > bufferedRowsLimit && !buffered.ContainsKey(part.Block.HourStartUnixSeconds))
            || bufferedRows > 2 * MostBufferedRows
        )
        {
            Seal();
        }

        (CollectionsMarshal.GetValueRefOrAddDefault(buffered, part.Block.HourStartUnixSeconds, out _) ??= new(1)).Add(
            part
        );
        bufferedRows += part.Block.Count + RowsPerPartOverhead;
    }

    public HourlyMeans Means(long hourStart) => hours[hourStart].Means ??= averager.Average(Readings(hourStart).Block);

    public byte[] Encoded(long hourStart) =>
        hours[hourStart] is { Earlier: null } only
            ? spill.Read(only.Offset, only.Bytes)
            : BlockCodec.Encode(Readings(hourStart).Block);

    public BlockPart Readings(long hourStart)
    {
        var parts = new List<BlockPart>();
        for (var fragment = hours[hourStart]; fragment is not null; fragment = fragment.Earlier)
        {
            var block = BlockCodec.Decode(spill.Read(fragment.Offset, fragment.Bytes));
            int[] lines = fragment.FirstLine is { } first
                ? [.. Enumerable.Range(first, block.Count)]
                :
                [
                    .. MemoryMarshal.Cast<byte, int>(
                        spill.Read(fragment.Offset + fragment.Bytes, block.Count * sizeof(int))
                    ),
                ];
            parts.Add(new BlockPart(block, fragment.File, lines, fragment.Overrides));
        }

        parts.Reverse();
        return BlockMerge.Merge(parts, clock);
    }

    /// <summary>Enough means for a person to see whether a file was understood.</summary>
    public ReadingSeries FirstHours()
    {
        var series = new SeriesRows(mapping, invalidations);
        return new ReadingSeries(
            Resolution.Hour,
            series.UnitsAt(Resolution.Hour),
            [.. series.OfMeans(HourStarts().Take(PreviewHours).Select(Means), Resolution.Hour)]
        );
    }

    public void Dispose() => spill.Dispose();

    // Full buffers are averaged and encoded on another core while reading goes on.
    private void Seal()
    {
        if (buffered.Count == 0)
        {
            return;
        }

        List<List<BlockPart>> full = [.. buffered.Values];
        sealing.Enqueue(Task.Run(() => full.ConvertAll(Prepare)));
        buffered.Clear();
        bufferedRows = 0;
        Collect(leaving: SealsAhead);
    }

    private Prepared Prepare(List<BlockPart> parts)
    {
        // A file that corrects the record must still agree with itself.
        var part = parts[0].Overrides
            ? BlockMerge.Merge(parts.ConvertAll(one => one with { Overrides = false }), clock)
            : BlockMerge.Merge(parts, clock);
        var (lines, bytes) = (part.Lines ?? [], BlockCodec.Encode(part.Block));
        var row = 1;
        while (row < lines.Length && lines[row] == lines[0] + row)
        {
            row++;
        }

        var fragment = new Fragment(
            part.File,
            parts[0].Overrides,
            bytes.Length,
            row < lines.Length ? null
                : lines.Length == 0 ? 0
                : lines[0]
        )
        {
            Means = averager.Average(part.Block),
        };
        return new Prepared(
            fragment,
            row < lines.Length ? [.. bytes, .. MemoryMarshal.AsBytes(lines.AsSpan())] : bytes
        );
    }

    private void Collect(int leaving)
    {
        while (sealing.Count > leaving)
        {
            var (batch, recurring) = (sealing.Dequeue().GetAwaiter().GetResult(), 0);
            foreach (var (fragment, bytes) in batch)
            {
                ref var latest = ref CollectionsMarshal.GetValueRefOrAddDefault(
                    hours,
                    fragment.Means!.StartUnixSeconds,
                    out var known
                );
                (fragment.Offset, fragment.Earlier, fragment.Means) = (
                    spill.Append(bytes),
                    latest,
                    known ? null : fragment.Means
                );
                latest = fragment;
                recurring += known ? 1 : 0;
            }

            // Rows in no order scatter every hour over many fragments, and larger buffers make fewer of them.
            bufferedRowsLimit = Math.Min(
                recurring > ScatteredHours ? 2 * bufferedRowsLimit : bufferedRowsLimit,
                MostBufferedRows
            );
        }
    }

    private sealed record Prepared(Fragment Fragment, byte[] Bytes);

    /// <summary>Part of an hour in the spill, followed there by its rows' lines unless they are consecutive. The latest has the hour's means, once known.</summary>
    private sealed record Fragment(string? File, bool Overrides, int Bytes, int? FirstLine)
    {
        public long Offset { get; set; }

        public Fragment? Earlier { get; set; }

        public HourlyMeans? Means { get; set; }
    }
}
