using System.Runtime.CompilerServices;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Numbers;
using Ostwald.Readings.Blocks;

namespace Ostwald.Readings.Hours;

/// <summary>
/// One channel's readings in its internal unit. One that is outside its range, or invalidated, becomes NaN.
/// </summary>
internal sealed class ChannelConversion
{
    private readonly Invalidation[] invalidations;
    private readonly double scale;
    private readonly double shift;
    private readonly double lowest;
    private readonly double highest;

    public ChannelConversion(Channel channel, Mapping mapping, IReadOnlyList<Invalidation> invalidations)
    {
        Channel = channel;
        Column = mapping.Readings.Channels[channel];
        Unit = Units.Get(channel, Column.Unit);
        this.invalidations = [.. invalidations.Where(invalidation => invalidation.Channels.Contains(channel))];

        var acidShare = (Column.ConcentrationPercent / 100) ?? 1;
        scale = Unit.Scale * acidShare;
        shift = Unit.Shift;

        // The lower limit is mirrored, so that it gets the same allowance for rounding as the upper.
        lowest = -Limit.Highest(-Column.Min ?? double.PositiveInfinity);
        highest = Limit.Highest(Column.Max ?? double.PositiveInfinity);
    }

    public Channel Channel { get; }

    public ChannelMapping Column { get; }

    public Unit Unit { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(double raw) => raw >= lowest && raw <= highest ? (raw * scale) + shift : double.NaN;

    /// <summary>Null when the block lacks the channel.</summary>
    public double[]? Of(ReadingBlock block)
    {
        var raw = block.Values[(int)Channel];
        var constant = Column.Constant;
        if (raw is null && constant is null)
        {
            return null;
        }

        var values = GC.AllocateUninitializedArray<double>(block.Count);
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = Of(constant ?? raw![row]);
        }

        foreach (var invalidation in invalidations)
        {
            Invalidate(values, block, invalidation);
        }

        return values;
    }

    private static void Invalidate(double[] values, ReadingBlock block, Invalidation invalidation)
    {
        var fromMilliseconds = invalidation.From.ToUnixTimeMilliseconds();
        var toMilliseconds = invalidation.To.ToUnixTimeMilliseconds();
        for (var row = 0; row < values.Length && block.UnixMillisecondsAt(row) < toMilliseconds; row++)
        {
            if (block.UnixMillisecondsAt(row) >= fromMilliseconds)
            {
                values[row] = double.NaN;
            }
        }
    }
}
