using System.Runtime.InteropServices;
using Ostwald.Contracts.Readings;
using Ostwald.Readings.Blocks;

namespace Ostwald.Readings.Hours;

/// <summary>
/// Part of an hour in the spill: an encoded block, then its rows' line numbers unless they are consecutive.
/// </summary>
/// <param name="FirstLine">Null when the line numbers follow the block.</param>
internal sealed record Fragment(string? File, bool Overrides, int BlockBytes, int? FirstLine)
{
    /// <summary>Where it starts in the spill.</summary>
    public long Offset { get; set; }

    /// <summary>The fragment of the same hour that was read before this one.</summary>
    public Fragment? Earlier { get; set; }

    /// <summary>In an hour's latest fragment, the means of the whole hour, once they are known.</summary>
    public HourlyMeans? Means { get; set; }

    /// <summary>A part's fragment, and the bytes to append to the spill for it.</summary>
    public static (Fragment Fragment, byte[] Bytes) Encode(BlockPart part, bool overrides)
    {
        var block = BlockCodec.Encode(part.Block);
        var lines = part.Lines ?? [];
        if (AreConsecutive(lines))
        {
            var firstLine = lines.Length == 0 ? 0 : lines[0];
            return (new Fragment(part.File, overrides, block.Length, firstLine), block);
        }

        byte[] blockAndLines = [.. block, .. MemoryMarshal.AsBytes(lines.AsSpan())];
        return (new Fragment(part.File, overrides, block.Length, FirstLine: null), blockAndLines);
    }

    public byte[] ReadEncodedBlock(Spill spill) => spill.Read(Offset, BlockBytes);

    public BlockPart Read(Spill spill)
    {
        var block = BlockCodec.Decode(ReadEncodedBlock(spill));
        return new BlockPart(block, File, ReadLines(spill, block.Count), Overrides);
    }

    private static bool AreConsecutive(int[] lines)
    {
        for (var row = 1; row < lines.Length; row++)
        {
            if (lines[row] != lines[0] + row)
            {
                return false;
            }
        }

        return true;
    }

    private int[] ReadLines(Spill spill, int rowCount)
    {
        if (FirstLine is { } first)
        {
            return [.. Enumerable.Range(first, rowCount)];
        }

        var bytes = spill.Read(Offset + BlockBytes, rowCount * sizeof(int));
        return [.. MemoryMarshal.Cast<byte, int>(bytes)];
    }
}
