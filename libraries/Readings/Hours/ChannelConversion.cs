using System.Runtime.CompilerServices;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Numbers;
using Ostwald.Readings.Blocks;

namespace Ostwald.Readings.Hours;

/// <summary>Readings that a correction has struck out. They stay in their blocks, and count as missing.</summary>
public sealed record Invalidation(string Id, IReadOnlyList<Channel> Channels, DateTimeOffset From, DateTimeOffset To);

/// <summary>One channel's readings in its internal unit. One that is outside its range, or invalidated, becomes NaN.</summary>
internal sealed class ChannelConversion
{
    private readonly Invalidation[] invalidations;
    private readonly double scale;
    private readonly double shift;
    private readonly double lowest;
    private readonly double highest;

    public ChannelConversion(Channel channel, Mapping mapping, IReadOnlyList<Invalidation> invalidations)
    {
        (Channel, Column) = (channel, mapping.Readings.Channels[channel]);
        Unit = Units.Get(channel, Column.Unit);
        this.invalidations = [.. invalidations.Where(struck => struck.Channels.Contains(channel))];
        (scale, shift) = (Unit.Scale * (Column.ConcentrationPercent / 100 ?? 1), Unit.Shift);
        (lowest, highest) = (
            -Limit.Highest(-Column.Min ?? double.PositiveInfinity),
            Limit.Highest(Column.Max ?? double.PositiveInfinity)
        );
    }

    public Channel Channel { get; }

    public ChannelMapping Column { get; }

    public Unit Unit { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(double raw) => raw >= lowest && raw <= highest ? (raw * scale) + shift : double.NaN;

    /// <summary>Null when the block lacks the channel.</summary>
    public double[]? Of(ReadingBlock block)
    {
        var (raw, constant) = (block.Values[(int)Channel], Column.Constant);
        if (raw is null && constant is null)
        {
            return null;
        }

        var values = GC.AllocateUninitializedArray<double>(block.Count);
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = Of(constant ?? raw![row]);
        }

        foreach (var struck in invalidations)
        {
            var (from, to) = (struck.From.ToUnixTimeMilliseconds(), struck.To.ToUnixTimeMilliseconds());
            for (var row = 0; row < values.Length && block.UnixMillisecondsAt(row) < to; row++)
            {
                values[row] = block.UnixMillisecondsAt(row) >= from ? double.NaN : values[row];
            }
        }

        return values;
    }
}
