using System.Collections;
using Ostwald.Contracts.Readings;

namespace Ostwald.Plants.Hours;

/// <summary>
/// A plant's hours in time order. It is immutable, and kept in pages of a few weeks, so that a new series shares with
/// the old one every page that did not change.
/// </summary>
public sealed class HourSeries : IEnumerable<HourlyMeans>
{
    // A page holds 2^22 seconds, which are 48 days. 2^12 pages, centred on 1970, reach from 1697 to 2241.
    private const int PageShift = 22;
    private const int PageCount = 1 << 12;

    private readonly HourlyMeans[]?[] pages;
    private readonly int firstPage;

    private HourSeries(HourlyMeans[]?[] pages, int firstPage)
    {
        this.pages = pages;
        this.firstPage = firstPage;
    }

    public static HourSeries Empty { get; } = new([], 0);

    public HourlyMeans? Find(long startUnixSeconds)
    {
        if (PageAt(PageOf(startUnixSeconds)) is not { } page)
        {
            return null;
        }

        var index = page.AsSpan().BinarySearch(new Start(startUnixSeconds));
        return index >= 0 ? page[index] : null;
    }

    /// <summary>Adds hours. Each replaces any hour that has the same start.</summary>
    public HourSeries With(IEnumerable<HourlyMeans> hours)
    {
        var added = ByPage(hours);
        var first = pages.Length == 0 ? PageCount : firstPage;
        var last = pages.Length == 0 ? -1 : firstPage + pages.Length - 1;
        foreach (var page in added.Keys)
        {
            first = Math.Min(first, page);
            last = Math.Max(last, page);
        }

        var merged = new HourlyMeans[]?[Math.Max(0, last - first + 1)];
        for (var page = first; page <= last; page++)
        {
            var known = PageAt(page);
            merged[page - first] = added.TryGetValue(page, out var more) ? Merge(known ?? [], more) : known;
        }

        return new HourSeries(merged, first);
    }

    public IEnumerator<HourlyMeans> GetEnumerator() => pages.SelectMany(page => page ?? []).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static int PageOf(long startUnixSeconds) =>
        (int)Math.Clamp((startUnixSeconds >> PageShift) + (PageCount / 2), 0, PageCount - 1);

    private static Dictionary<int, List<HourlyMeans>> ByPage(IEnumerable<HourlyMeans> hours)
    {
        var byPage = new Dictionary<int, List<HourlyMeans>>();
        foreach (var hour in hours)
        {
            var page = PageOf(hour.StartUnixSeconds);
            if (!byPage.TryGetValue(page, out var onPage))
            {
                onPage = [];
                byPage[page] = onPage;
            }

            onPage.Add(hour);
        }

        return byPage;
    }

    private static HourlyMeans[] Merge(HourlyMeans[] known, List<HourlyMeans> more)
    {
        HourlyMeans[] all = [.. known, .. more];
        var inOrder = true;
        for (var index = Math.Max(1, known.Length); index < all.Length; index++)
        {
            inOrder &= all[index].StartUnixSeconds > all[index - 1].StartUnixSeconds;
        }

        if (inOrder)
        {
            return all;
        }

        // DistinctBy keeps the first of each start, and the one added last must win.
        var latest = Enumerable.Reverse(all).DistinctBy(hour => hour.StartUnixSeconds);
        return [.. latest.OrderBy(hour => hour.StartUnixSeconds)];
    }

    private HourlyMeans[]? PageAt(int page) =>
        page >= firstPage && page < firstPage + pages.Length ? pages[page - firstPage] : null;

    private readonly struct Start(long unixSeconds) : IComparable<HourlyMeans>
    {
        public int CompareTo(HourlyMeans? other) => unixSeconds.CompareTo(other!.StartUnixSeconds);
    }
}
