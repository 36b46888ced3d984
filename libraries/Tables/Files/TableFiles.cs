using System.IO.Compression;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Rows;

namespace Ostwald.Tables.Files;

/// <summary>Finds the tables in a file by its content, whatever its name says.</summary>
public static class TableFiles
{
    /// <summary>One list for each document: a text file is one table, and a workbook one for each sheet.</summary>
    public static IEnumerable<IReadOnlyList<Table>> Documents(InputFile file)
    {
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
            yield return Unpacked(file.Name, () =>
                new ExpandingStream(new GZipStream(file.Open(), CompressionMode.Decompress), file.Name, allowedBytes)
            );
        }
        else if (kind == Kind.Zip && OpenZip(content, file.Name, allowedBytes) is var zip && !IsWorkbook(zip))
        {
            foreach (
                var entry in zip
                    .Entries.Where(entry => !InputFile.IsClutter(entry.FullName))
                    .OrderBy(entry => entry.FullName, StringComparer.Ordinal)
            )
            {
                var name = $"{file.Name}/{Quoted.Printable(entry.FullName)}";
                yield return entry.IsEncrypted
                    ? throw new BadInputException("This file has a password. Send it without one.", new Place(name))
                    : Unpacked(name, () =>
                        new ExpandingStream(Damage.Refuse(name, entry.Open), name, entry.Length, entry.Crc32)
                    );
            }
        }
        else
        {
            yield return Unpacked(file.Name, file.Open);
        }
    }

    private static IReadOnlyList<Table> Unpacked(string name, Func<Stream> open)
    {
        var kind = KindOf(open);
        if (kind == Kind.Text)
        {
            return [TextTable.Open(name, open)];
        }

        using var source = open();
        using var copy = new MemoryStream();
        new ExpandingStream(source, name, FileLimits.MaxWorkbookBytes).CopyTo(copy);
        if (
            kind == Kind.Gzip
            || (kind == Kind.Zip && !IsWorkbook(OpenZip(copy, name, FileLimits.AllowedExpansion(copy.Length))))
        )
        {
            throw new BadInputException("An archive inside an archive is not read. Unpack it first.", new Place(name));
        }

        return WorkbookTables.Open(name, copy.ToArray());
    }

    private static ZipArchive OpenZip(Stream content, string name, long allowedBytes) => Damage.Refuse(name, () =>
        {
            var zip = new ZipArchive(content, ZipArchiveMode.Read, leaveOpen: true);

            // The framework reads no entry past its declared length, so the sum is a true bound.
            var fits =
                zip.Entries.Count <= FileLimits.MaxArchiveEntries
                && zip.Entries.Sum(entry => (double)entry.Length) <= allowedBytes
                && zip.Entries.All(entry =>
                    !entry.Name.StartsWith("sharedStrings", StringComparison.OrdinalIgnoreCase)
                    || entry.Length <= FileLimits.MaxWorkbookBytes
                );
            return fits ? zip : throw ExpandingStream.TooLarge(name);
        });

    private static bool IsWorkbook(ZipArchive zip) => zip.GetEntry("[Content_Types].xml") is not null;

    private static Kind KindOf(Func<Stream> open)
    {
        using var content = open();
        Span<byte> magic = stackalloc byte[4];
        return magic[..content.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false)] switch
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
