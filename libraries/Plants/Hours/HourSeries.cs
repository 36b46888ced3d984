using System.Collections;
using Ostwald.Contracts.Readings;

namespace Ostwald.Plants.Hours;

/// <summary>A plant's hours in time order. It never changes, and a new one shares all but the few weeks that differ.</summary>
public sealed class HourSeries : IEnumerable<HourlyMeans>
{
    // 2^22 seconds are 48 days, and 2^12 of those reach from 1697 to 2241.
    private const int PageShift = 22;
    private const int Pages = 1 << 12;

    private readonly HourlyMeans[]?[] pages;
    private readonly int firstPage;

    private HourSeries(HourlyMeans[]?[] pages, int firstPage) => (this.pages, this.firstPage) = (pages, firstPage);

    public static HourSeries Empty { get; } = new([], 0);

    public HourlyMeans? Find(long startUnixSeconds) =>
        PageAt(PageOf(startUnixSeconds)) is { } page
        && page.AsSpan().BinarySearch(new Start(startUnixSeconds)) is >= 0 and var index
            ? page[index]
            : null;

    /// <summary>An hour takes the place of any with its start.</summary>
    public HourSeries With(IEnumerable<HourlyMeans> hours)
    {
        var added = new Dictionary<int, List<HourlyMeans>>();
        var (first, last) = pages.Length == 0 ? (Pages, -1) : (firstPage, firstPage + pages.Length - 1);
        foreach (var hour in hours)
        {
            var page = PageOf(hour.StartUnixSeconds);
            (added.GetValueOrDefault(page) ?? (added[page] = [])).Add(hour);
            (first, last) = (Math.Min(first, page), Math.Max(last, page));
        }

        var merged = new HourlyMeans[]?[Math.Max(0, last - first + 1)];
        for (var page = first; page <= last; page++)
        {
            merged[page - first] = added.TryGetValue(page, out var more)
                ? Merge(PageAt(page) ?? [], more)
                : PageAt(page);
        }

        return new HourSeries(merged, first);
    }

    public IEnumerator<HourlyMeans> GetEnumerator() => pages.SelectMany(page => page ?? []).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static int PageOf(long startUnixSeconds) =>
        (int)Math.Clamp((startUnixSeconds >> PageShift) + (Pages / 2), 0, Pages - 1);

    private static HourlyMeans[] Merge(HourlyMeans[] known, List<HourlyMeans> more)
    {
        HourlyMeans[] all = [.. known, .. more];
        var inOrder = true;
        for (var index = Math.Max(1, known.Length); index < all.Length; index++)
        {
            inOrder &= all[index].StartUnixSeconds > all[index - 1].StartUnixSeconds;
        }

        return inOrder
            ? all
            :
            [
                .. Enumerable
                    .Reverse(all)
                    .DistinctBy(hour => hour.StartUnixSeconds)
                    .OrderBy(hour => hour.StartUnixSeconds),
            ];
    }

    private HourlyMeans[]? PageAt(int page) =>
        page >= firstPage && page < firstPage + pages.Length ? pages[page - firstPage] : null;

    private readonly struct Start(long unixSeconds) : IComparable<HourlyMeans>
    {
        public int CompareTo(HourlyMeans? other) => unixSeconds.CompareTo(other!.StartUnixSeconds);
    }
}
