using System.Collections;
using System.Collections.Immutable;
using Ostwald.Events.Keeping;
using Ostwald.Events.Snapshots;

namespace Ostwald.Plants.Hours;

/// <summary>
/// An item for each hour, in time order. It is immutable, and kept in pages of 24 days. A new one shares every page
/// that did not change, and only the pages that are asked for are read.
/// </summary>
public sealed class HourPages<TItem> : IEnumerable<TItem>
    where TItem : class
{
    // A page holds 2^21 seconds.
    private const int PageShift = 21;

    private readonly PageFormat<TItem> format;
    private readonly Func<TItem, long> startOf;
    private readonly ImmutableSortedDictionary<long, StatePage<TItem>> pages;

    /// <param name="startOf">The start of an item's hour, in Unix seconds.</param>
    public HourPages(PageFormat<TItem> format, Func<TItem, long> startOf)
        : this(format, startOf, ImmutableSortedDictionary<long, StatePage<TItem>>.Empty) { }

    private HourPages(
        PageFormat<TItem> format,
        Func<TItem, long> startOf,
        ImmutableSortedDictionary<long, StatePage<TItem>> pages
    )
    {
        this.format = format;
        this.startOf = startOf;
        this.pages = pages;
    }

    public TItem? Find(long startUnixSeconds)
    {
        if (!pages.TryGetValue(startUnixSeconds >> PageShift, out var page))
        {
            return null;
        }

        var items = page.Items;
        var index = FirstFrom(items, startUnixSeconds);
        return index < items.Length && startOf(items[index]) == startUnixSeconds ? items[index] : null;
    }

    /// <summary>The hours that start in [from, to).</summary>
    public IEnumerable<TItem> Between(long fromUnixSeconds, long toUnixSeconds) =>
        PagesBetween(fromUnixSeconds, toUnixSeconds)
            .SelectMany(page => Slice(page.Value.Items, fromUnixSeconds, toUnixSeconds));

    public IEnumerable<TItem> LatestFirst() =>
        pages.Values.Reverse().SelectMany(page => Enumerable.Reverse(page.Items));

    /// <summary>Adds hours. Each replaces any hour that has the same start.</summary>
    public HourPages<TItem> With(IEnumerable<TItem> hours)
    {
        var changed = pages;
        foreach (var added in hours.GroupBy(hour => startOf(hour) >> PageShift))
        {
            var known = pages.GetValueOrDefault(added.Key)?.Items ?? [];
            changed = changed.SetItem(added.Key, new StatePage<TItem>(format, Merge(known, added)));
        }

        return new HourPages<TItem>(format, startOf, changed);
    }

    /// <summary>
    /// A hash of the hours that start in [from, to), which no other hour affects. A page that lies wholly inside has
    /// its hash already, and is not read.
    /// </summary>
    public string FingerprintBetween(long fromUnixSeconds, long toUnixSeconds, Memo memo)
    {
        var hashes = new List<string>();
        foreach (var (number, page) in PagesBetween(fromUnixSeconds, toUnixSeconds))
        {
            var from = Math.Max(fromUnixSeconds, number << PageShift);
            var to = Math.Min(toUnixSeconds, (number + 1) << PageShift);
            if (to - from == 1L << PageShift)
            {
                hashes.Add(page.Fingerprint);
                continue;
            }

            // The last page is still being written to, so a hash of part of it is not worth keeping.
            var keeping = page.IsStored || pages.ContainsKey(number + 1) ? memo : Memo.None;
            hashes.Add(keeping.Of("part of a page", (page, from, to), part => HashOf(part.page, part.from, part.to)));
        }

        return Fingerprints.Of(hashes.Where(hash => hash.Length > 0));
    }

    /// <summary>Gives each page's hash, by its number.</summary>
    public Dictionary<long, string> WriteTo(IPageWriter writer) =>
        pages.ToDictionary(page => page.Key, page => page.Value.WriteTo(writer));

    /// <summary>The hours of this format that have these stored pages.</summary>
    public HourPages<TItem> ReadFrom(IReadOnlyDictionary<long, string> hashes, IPageReader reader)
    {
        var stored = hashes.ToImmutableSortedDictionary(
            page => page.Key,
            page => new StatePage<TItem>(format, page.Value, reader)
        );
        return new HourPages<TItem>(format, startOf, stored);
    }

    public IEnumerator<TItem> GetEnumerator() => pages.Values.SelectMany(page => page.Items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private IEnumerable<KeyValuePair<long, StatePage<TItem>>> PagesBetween(long fromUnixSeconds, long toUnixSeconds) =>
        pages.Where(page => page.Key >= fromUnixSeconds >> PageShift && page.Key << PageShift < toUnixSeconds);

    // Empty if the page has no such hour, so that a page which later hours have begun does not count.
    private string HashOf(StatePage<TItem> page, long fromUnixSeconds, long toUnixSeconds)
    {
        var part = Slice(page.Items, fromUnixSeconds, toUnixSeconds);
        return part.Length == 0 ? "" : Fingerprints.OfBytes(format.Encode(part));
    }

    private TItem[] Slice(TItem[] items, long fromUnixSeconds, long toUnixSeconds) =>
        fromUnixSeconds < toUnixSeconds
            ? items[FirstFrom(items, fromUnixSeconds)..FirstFrom(items, toUnixSeconds)]
            : [];

    // The index of the first item that starts at or after a time, by binary search.
    private int FirstFrom(TItem[] items, long unixSeconds)
    {
        var low = 0;
        var high = items.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (startOf(items[middle]) < unixSeconds)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    private TItem[] Merge(TItem[] known, IEnumerable<TItem> added)
    {
        TItem[] all = [.. known, .. added];
        var isInOrder = true;
        for (var index = Math.Max(1, known.Length); index < all.Length; index++)
        {
            isInOrder &= startOf(all[index]) > startOf(all[index - 1]);
        }

        if (isInOrder)
        {
            return all;
        }

        // DistinctBy keeps the first of each start, and the one added last must win.
        var latest = Enumerable.Reverse(all).DistinctBy(startOf);
        return [.. latest.OrderBy(startOf)];
    }
}
