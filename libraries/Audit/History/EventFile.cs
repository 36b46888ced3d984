using System.Runtime.InteropServices;
using System.Text.Json;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.Readings;

namespace Ostwald.Audit.History;

/// <summary>
/// One stream's events in scratch space, which this class disposes. Memory holds 32 bytes for each, and a few pages of
/// their JSON at a time. Add them all first. After that, any thread may read.
/// </summary>
/// <param name="start">The position after which its events begin.</param>
public sealed class EventFile(Position start, Func<Stream> openScratch) : IDisposable
{
    // Under the size at which .NET puts an array on its large object heap.
    private const int PageBytes = 80_000;
    private const int PagesAhead = 8;

    private readonly List<Row> rows = [];
    private readonly Dictionary<string, string> typeNames = [];
    private readonly Lock reading = new();
    private BufferedStream? content;

    // How many events, from the first, are known to link up.
    private volatile int soundCount;

    public Position Start { get; } = start;

    public string Stream => Start.Stream;

    public int Count => rows.Count;

    /// <summary>Where the stream ends.</summary>
    public Position Head => PositionAfter(Count);

    public void Add(long version, string type, ReadOnlySpan<byte> dataJson, ReadOnlySpan<byte> linkJson)
    {
        content ??= new BufferedStream(openScratch(), PageBytes);
        content.Write(dataJson);
        content.Write(linkJson);

        typeNames.TryAdd(type, type);
        var offset = rows.Count == 0 ? 0 : rows[^1].End;
        rows.Add(new Row(version, typeNames[type], offset, dataJson.Length, linkJson.Length));
    }

    public void Add(StoredEvent stored)
    {
        if (stored.Stream != Stream)
        {
            throw new InvalidDataException($"{stored.ToPosition()} is among the events of another stream, {Stream}.");
        }

        Add(stored.Version, stored.Type, JsonMarshal.GetRawUtf8Value(stored.Data), OstwaldJson.Write(stored.Link));
    }

    public IEnumerable<StoredEvent> Events(long toVersion = long.MaxValue) =>
        Map(0, CountUpTo(toVersion), raw => raw.Parse());

    /// <summary>As <see cref="HashChain.FirstBreak"/>, a page on each core.</summary>
    public string? FirstBreak(long toVersion = long.MaxValue)
    {
        var count = CountUpTo(toVersion);
        var problem = InOrder
            .Map(Pages(soundCount, count), FirstBreakIn, PagesAhead)
            .FirstOrDefault(found => found is not null);
        if (problem is null && count > soundCount)
        {
            soundCount = count;
        }

        return problem;
    }

    /// <summary>Null if the stream holds the pinned event.</summary>
    public string? Against(Position pinned, string pinnedBy)
    {
        var leftOut = (int)Start.Version;
        if (pinned.Version > 0 && pinned.Version < leftOut)
        {
            return $"{pinnedBy} rests on {pinned}, which lies before the events that were read.";
        }

        return HashChain.Against(leftOut + Count, index => PositionAfter(index + 1 - leftOut).Hash, pinned, pinnedBy);
    }

    public void Dispose()
    {
        lock (reading)
        {
            content?.Dispose();
        }
    }

    /// <summary>In a sound stream this is the version itself. Edited versions can be anything.</summary>
    internal int CountUpTo(long version)
    {
        var firstLater = rows.FindIndex(row => row.Version > version);
        return firstLater < 0 ? Count : firstLater;
    }

    internal Position PositionAfter(int count) => count == 0 ? Start : At(count - 1).ToPosition();

    internal RawEvent At(int index) => Read(new Page(index, index + 1))[0];

    /// <summary>Maps the events from one index up to another on all cores, and answers in their order.</summary>
    internal IEnumerable<T> Map<T>(int first, int end, Converter<RawEvent, T> map) =>
        InOrder.Map(Pages(first, end), page => Array.ConvertAll(Read(page), map), PagesAhead).SelectMany(page => page);

    // Each document goes back to its pool, so an event is valid only until the next one is asked for.
    private static IEnumerable<StoredEvent> Borrow(RawEvent[] events)
    {
        foreach (var raw in events)
        {
            using var data = JsonDocument.Parse(raw.DataJson);
            yield return raw.With(data.RootElement);
        }
    }

    private string? FirstBreakIn(Page page) => HashChain.FirstBreak(Borrow(Read(page)), PositionAfter(page.First));

    private IEnumerable<Page> Pages(int first, int end)
    {
        while (first < end)
        {
            var next = first + 1;
            while (next < end && rows[next].End - rows[first].Offset <= PageBytes)
            {
                next++;
            }

            yield return new Page(first, next);
            first = next;
        }
    }

    private RawEvent[] Read(Page page)
    {
        var offset = rows[page.First].Offset;
        var bytes = GC.AllocateUninitializedArray<byte>((int)(rows[page.End - 1].End - offset));
        lock (reading)
        {
            content!.Position = offset;
            content.ReadExactly(bytes);
        }

        var events = new RawEvent[page.End - page.First];
        for (var index = 0; index < events.Length; index++)
        {
            var row = rows[page.First + index];
            var json = bytes.AsMemory((int)(row.Offset - offset), row.DataBytes + row.LinkBytes);
            events[index] = new RawEvent(Stream, row.Version, row.Type, json[..row.DataBytes], json[row.DataBytes..]);
        }

        return events;
    }

    private readonly record struct Row(long Version, string Type, long Offset, int DataBytes, int LinkBytes)
    {
        public long End => Offset + DataBytes + LinkBytes;
    }

    /// <summary>The rows from <paramref name="First"/> up to, and without, <paramref name="End"/>.</summary>
    private readonly record struct Page(int First, int End);
}
