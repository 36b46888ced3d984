namespace Ostwald.Tables.Files;

/// <summary>A user's file. It is opened more than once, and each stream must be able to seek.</summary>
public sealed record InputFile(string Name, Func<Stream> Open)
{
    /// <summary>The version under which to read it. A stored file keeps the one that is recorded for it.</summary>
    public ReaderVersion Reader { get; init; } = ReaderVersions.Released.Current;

    /// <summary>When it arrived, if that is now. A row over a day later is refused. A stored file has none.</summary>
    public DateTimeOffset? ArrivedAt { get; init; }

    public static InputFile Of(string name, byte[] content) =>
        new(name, () => new MemoryStream(content, writable: false));

    /// <summary>What operating systems, spreadsheets and people leave beside their data.</summary>
    public static bool IsClutter(string path)
    {
        var name = Path.GetFileName(path).ToLowerInvariant();
        return name is "" or "thumbs.db" or "desktop.ini" or ['.' or '~', ..]
            || name.StartsWith("readme", StringComparison.Ordinal)
            || Path.GetExtension(name) is ".md" or ".pdf"
            || path.Contains("__MACOSX", StringComparison.Ordinal);
    }
}
