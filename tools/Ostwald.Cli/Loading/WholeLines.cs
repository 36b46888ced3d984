using Ostwald.Cli.Folders;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Cli.Loading;

/// <summary>
/// Reads a growing file up to its last line break. A line that the logger is still writing may stop inside a number.
/// </summary>
internal static class WholeLines
{
    private const int MaxFileMebibytes = 256;
    private const int MaxFileBytes = MaxFileMebibytes << 20;

    public static byte[] Read(string file, long fileBytes)
    {
        using var source = LocalFiles.Open(file);
        if (fileBytes > MaxFileBytes)
        {
            throw new TooLargeException(
                $"A followed file may be at most {MaxFileMebibytes} MiB. "
                    + "Start a new one each day, and send this one with 'ostwald load'.",
                new Place(file)
            );
        }

        var buffer = new byte[fileBytes];
        var length = source.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        var content = buffer.AsSpan(0, length);
        return content[..LengthOfWholeLines(content)].ToArray();
    }

    private static int LengthOfWholeLines(ReadOnlySpan<byte> content)
    {
        // Workbooks and archives have no lines. The reader refuses one that is incomplete.
        if (IsGzip(content) || IsZip(content) || IsXls(content))
        {
            return content.Length;
        }

        var afterLastBreak = content.LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
        if (IsUtf16LittleEndian(content))
        {
            // A character has two bytes: take the line break's second byte too, and never half a character.
            var length = Math.Min(content.Length, afterLastBreak + 1);
            return length - (length % 2);
        }

        return afterLastBreak;
    }

    private static bool IsGzip(ReadOnlySpan<byte> content) => content is [0x1F, 0x8B, ..];

    private static bool IsZip(ReadOnlySpan<byte> content) => content is [(byte)'P', (byte)'K', 3, 4, ..];

    private static bool IsXls(ReadOnlySpan<byte> content) => content is [0xD0, 0xCF, ..];

    // It starts with a byte order mark, or with a character whose second byte is zero.
    private static bool IsUtf16LittleEndian(ReadOnlySpan<byte> content) =>
        content is [0xFF, 0xFE, ..] or [not 0, 0, ..];
}
