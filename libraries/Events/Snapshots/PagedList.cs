using System.Collections;
using System.Collections.Immutable;

namespace Ostwald.Events.Snapshots;

/// <summary>An immutable list in pages. Adding to it reads no page but the last.</summary>
public sealed class PagedList<TItem> : IEnumerable<TItem>
{
    private const int ItemsPerPage = 256;

    private readonly PageFormat<TItem> format;
    private readonly ImmutableList<StatePage<TItem>> pages;

    public PagedList(PageFormat<TItem> format)
        : this(format, []) { }

    private PagedList(PageFormat<TItem> format, ImmutableList<StatePage<TItem>> pages)
    {
        this.format = format;
        this.pages = pages;
    }

    public PagedList<TItem> Add(TItem item)
    {
        var last = pages.IsEmpty ? null : pages[^1].Items;
        var grown =
            last is null || last.Length == ItemsPerPage
                ? pages.Add(new StatePage<TItem>(format, [item]))
                : pages.SetItem(pages.Count - 1, new StatePage<TItem>(format, [.. last, item]));
        return new PagedList<TItem>(format, grown);
    }

    /// <summary>This reads every page.</summary>
    public PagedList<TItem> ConvertAll(Func<TItem, TItem> convert) =>
        new(format, pages.ConvertAll(page => new StatePage<TItem>(format, [.. page.Items.Select(convert)])));

    /// <summary>This reads every page.</summary>
    public PagedList<TItem> Without(Func<TItem, bool> matches) =>
        new(
            format,
            [
                .. this.Where(item => !matches(item))
                    .Chunk(ItemsPerPage)
                    .Select(items => new StatePage<TItem>(format, items)),
            ]
        );

    /// <summary>Gives the pages' hashes, in order.</summary>
    public string[] WriteTo(IPageWriter writer) => [.. pages.Select(page => page.WriteTo(writer))];

    /// <summary>The list of this format that has these stored pages.</summary>
    public PagedList<TItem> ReadFrom(IEnumerable<string> hashes, IPageReader reader) =>
        new(format, [.. hashes.Select(sha256 => new StatePage<TItem>(format, sha256, reader))]);

    public IEnumerator<TItem> GetEnumerator() => pages.SelectMany(page => page.Items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
