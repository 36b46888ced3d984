using Ostwald.Events.Keeping;

namespace Ostwald.Events.Snapshots;

/// <summary>Equal items must always be encoded to equal bytes, since a page is named by their hash.</summary>
public sealed record PageFormat<TItem>(Func<TItem[], byte[]> Encode, Func<byte[], TItem[]> Decode);

/// <summary>A part of a large state. It never changes, and is either in memory or stored with a snapshot.</summary>
public sealed class StatePage<TItem> : IFingerprinted
{
    private readonly TItem[]? items;
    private readonly IPageReader? store;
    private string? sha256;

    public StatePage(PageFormat<TItem> format, TItem[] items)
    {
        Format = format;
        this.items = items;
    }

    public StatePage(PageFormat<TItem> format, string sha256, IPageReader store)
    {
        Format = format;
        this.sha256 = sha256;
        this.store = store;
    }

    public PageFormat<TItem> Format { get; }

    public bool IsStored => store is not null;

    /// <summary>Shared, so never write to it. A stored page may be read anew at each call.</summary>
    public TItem[] Items => items ?? store!.Read(Fingerprint, Format.Decode);

    public string Fingerprint => sha256 ??= Fingerprints.OfBytes(Format.Encode(Items));

    /// <summary>Gives the hash by which the page can be read back.</summary>
    public string WriteTo(IPageWriter pages)
    {
        pages.Keep(Fingerprint, IsStored ? null : Format.Encode(Items));
        return Fingerprint;
    }
}
