using System.IO.Compression;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Rows;

namespace Ostwald.Tables.Files;

/// <summary>Finds the tables in a file by its content, whatever its name says.</summary>
public static class TableFiles
{
    /// <summary>One list for each document: a text file is one table, and a workbook one for each sheet.</summary>
    /// <param name="fillsMergedCells">
    /// Whether a cell that is merged over several rows is given in each. That suits a reading, and not an amount.
    /// </param>
    public static IEnumerable<IReadOnlyList<Table>> Documents(InputFile file, bool fillsMergedCells = false)
    {
        var fills = fillsMergedCells && file.Reader.ReadsMoreForms;
        IReadOnlyList<Table> TablesOf(string name, Func<Stream> open) =>
            [
                .. TableFiles
                    .TablesOf(name, open, file.Reader, fills)
                    .Select(table => table with { Reader = file.Reader }),
            ];

        using var content = file.Open();
        if (content.Length > FileLimits.MaxFileBytes)
        {
            throw new TooLargeException(
                $"A file may be at most {FileLimits.MaxFileBytes >> 30} GiB. Split it, or compress it.",
                new Place(file.Name)
            );
        }

        var allowedBytes = FileLimits.AllowedExpansion(content.Length);
        var kind = KindOf(file.Open);
        if (kind == Kind.Gzip)
        {
            yield return TablesOf(file.Name, () => OpenGzip(file, allowedBytes));
            yield break;
        }

        var zip = kind == Kind.Zip ? OpenZip(content, file.Name, allowedBytes) : null;
        if (zip is null || IsWorkbook(zip))
        {
            yield return TablesOf(file.Name, file.Open);
            yield break;
        }

        var entries = zip.Entries.Where(entry => !InputFile.IsClutter(entry.FullName));
        foreach (var entry in entries.OrderBy(entry => entry.FullName, StringComparer.Ordinal))
        {
            var name = $"{file.Name}/{Quoted.Printable(entry.FullName)}";
            if (entry.IsEncrypted)
            {
                throw new BadInputException("This file has a password. Send it without one.", new Place(name));
            }

            yield return TablesOf(name, () => OpenEntry(entry, name));
        }
    }

    private static ExpandingStream OpenGzip(InputFile file, long allowedBytes) =>
        new(new GZipStream(file.Open(), CompressionMode.Decompress), file.Name, allowedBytes);

    private static ExpandingStream OpenEntry(ZipArchiveEntry entry, string name) =>
        new(Damage.Guard(name, entry.Open), name, entry.Length, entry.Crc32);

    /// <summary>The tables of one document, which has been taken out of any archive.</summary>
    private static IReadOnlyList<Table> TablesOf(string name, Func<Stream> open, ReaderVersion reader, bool fills)
    {
        var kind = KindOf(open);
        if (kind == Kind.Text)
        {
            var isWorkbook = reader.ReadsMoreForms && XmlWorkbook.IsOne(open);
            return isWorkbook ? XmlWorkbook.Open(name, open, fills) : [TextTable.Open(name, open, reader)];
        }

        using var source = open();
        using var copy = new MemoryStream();
        new ExpandingStream(source, name, FileLimits.MaxWorkbookBytes).CopyTo(copy);
        if (IsArchive(kind, copy, name))
        {
            throw new BadInputException("An archive inside an archive is not read. Unpack it first.", new Place(name));
        }

        return WorkbookTables.Open(name, copy.ToArray(), fills);
    }

    // An xlsx workbook is a zip too.
    private static bool IsArchive(Kind kind, Stream content, string name) =>
        kind switch
        {
            Kind.Gzip => true,
            Kind.Zip => !IsWorkbook(OpenZip(content, name, FileLimits.AllowedExpansion(content.Length))),
            _ => false,
        };

    private static ZipArchive OpenZip(Stream content, string name, long allowedBytes)
    {
        var zip = Damage.Guard(name, () => new ZipArchive(content, ZipArchiveMode.Read, leaveOpen: true));
        var fits = Damage.Guard(name, () => FitsLimits(zip, allowedBytes));
        if (!fits)
        {
            throw ExpandingStream.TooLarge(name);
        }

        return zip;
    }

    // The framework reads no entry past its declared length, so the sum is a true bound.
    private static bool FitsLimits(ZipArchive zip, long allowedBytes) =>
        zip.Entries.Count <= FileLimits.MaxArchiveEntries
        && zip.Entries.Sum(entry => (double)entry.Length) <= allowedBytes
        && zip.Entries.Where(IsSharedStrings).All(entry => entry.Length <= FileLimits.MaxWorkbookBytes);

    private static bool IsSharedStrings(ZipArchiveEntry entry) =>
        entry.Name.StartsWith("sharedStrings", StringComparison.OrdinalIgnoreCase);

    private static bool IsWorkbook(ZipArchive zip) => zip.GetEntry("[Content_Types].xml") is not null;

    private static Kind KindOf(Func<Stream> open)
    {
        using var content = open();
        Span<byte> magic = stackalloc byte[4];
        var length = content.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
        return magic[..length] switch
        {
            [0x1F, 0x8B, ..] => Kind.Gzip,
            [(byte)'P', (byte)'K', 3 or 5, 4 or 6] => Kind.Zip,
            [0xD0, 0xCF, 0x11, 0xE0] => Kind.OldWorkbook,
            _ => Kind.Text,
        };
    }

    private enum Kind
    {
        Text,
        Gzip,
        Zip,
        OldWorkbook,
    }
}
