using Ostwald.Contracts.Readings;

namespace Ostwald.Readings.Blocks;

/// <summary>
/// Raw readings of one clock hour, in their columns' units. An offset is the start of a reading's interval.
/// Values are indexed by <see cref="Channel"/>: null for a channel that the block lacks, NaN for a missing reading.
/// </summary>
public sealed record ReadingBlock(long HourStartUnixSeconds, int[] OffsetsMilliseconds, double[]?[] Values)
{
    public int Count => OffsetsMilliseconds.Length;

    public long UnixMillisecondsAt(int row) => (HourStartUnixSeconds * 1000) + OffsetsMilliseconds[row];
}

/// <summary>
/// A block with where its rows came from, for naming them in a conflict. One that overrides wins over the parts before
/// it.
/// </summary>
public sealed record BlockPart(ReadingBlock Block, string? File = null, int[]? Lines = null, bool Overrides = false);
