using Ostwald.Acquisition.Rules.Blocks;
using Ostwald.Acquisition.Rules.Mappings;
using Ostwald.Contracts.Readings;
using Ostwald.SharedRules.Numbers;

namespace Ostwald.Acquisition.Rules.Hours;

/// <summary>Readings that a correction has struck out. They stay in their blocks, and count as missing.</summary>
public sealed record Invalidation(string Id, IReadOnlyList<Channel> Channels, DateTimeOffset From, DateTimeOffset To);

/// <summary>Converts each reading first, then averages: the mean of a product is not the product of the means.</summary>
public sealed class HourlyAverager(Mapping mapping, IReadOnlyList<Invalidation> invalidations)
{
    private readonly (Channel Channel, ChannelMapping Column, Unit Unit)[] channels = [.. mapping.Readings.Channels.Select(mapped => (mapped.Key, mapped.Value, Units.Get(mapped.Key, mapped.Value.Unit)))];
    private readonly bool mixesBases = mapping.MixesBases();

    public HourlyMeans Average(ReadingBlock block)
    {
        var hour = HourlyMeans.Empty(block.HourStartUnixSeconds);
        var converted = Convert(block);
        for (var channel = 0; channel < Channels.Count; channel++)
        {
            var (sum, count) = (0.0, 0);
            foreach (var value in converted[channel] ?? [])
            {
                if (double.IsFinite(value))
                {
                    sum += value;
                    count++;
                }
            }

            var isConstant = count == block.Count && mapping.Readings.Channels.GetValueOrDefault((Channel)channel)?.Constant is not null;
            hour.Means[channel] = count == 0 ? 0 : (sum / count) + 0.0;
            hour.Counts[channel] = isConstant ? (int)Math.Ceiling(3600 / mapping.IntervalSeconds((Channel)channel)) : count;
        }

        return hour;
    }

    /// <summary>Every reading in internal units, by channel. One that is missing is not finite.</summary>
    public double[]?[] Convert(ReadingBlock block)
    {
        var values = new double[]?[Channels.Count];
        foreach (var (channel, column, unit) in channels)
        {
            values[(int)channel] = InInternalUnit(block, channel, column, unit);
        }

        foreach (var (channel, column, unit) in channels)
        {
            if (values[(int)channel] is { } gas && unit.State != FlowState.Normal)
            {
                ToNormalConditions(gas, unit, Beside(block, values, Channel.StackTemperature, channel), Beside(block, values, Channel.StackPressure, channel));
            }

            if (values[(int)channel] is { } wet && mixesBases && column.Basis == GasBasis.Wet)
            {
                ToDry(wet, channel, mapping.Readings.Channels.ContainsKey(Channel.Moisture) ? Beside(block, values, Channel.Moisture, channel) : null);
            }
        }

        if (mapping.DerivesAmmoniaRatio() && values[(int)Channel.AmmoniaFlow] is { } ammonia)
        {
            values[(int)Channel.AmmoniaAirRatio] = [.. ammonia.Zip(Beside(block, values, Channel.PrimaryAirFlow, Channel.AmmoniaFlow), AmmoniaRatioPercent)];
        }

        return values;
    }

    // NH3 / (air + NH3), by volume.
    private static double AmmoniaRatioPercent(double ammoniaTonnesPerHour, double airNm3PerHour)
    {
        var ammoniaNm3PerHour = ammoniaTonnesPerHour * 1000 / Gas.AmmoniaKgPerKmol * Gas.MolarVolumeM3PerKmol;
        return 100 * ammoniaNm3PerHour / (airNm3PerHour + ammoniaNm3PerHour);
    }

    private double[]? InInternalUnit(ReadingBlock block, Channel channel, ChannelMapping column, Unit unit)
    {
        if ((column.Constant is { } constant ? [.. Enumerable.Repeat(constant, block.Count)] : block.Values[(int)channel]) is not { } raw)
        {
            return null;
        }

        var (scale, shift) = (unit.Scale * (column.ConcentrationPercent / 100 ?? 1), unit.Shift);
        var (min, max) = (column.Min ?? double.MinValue, column.Max ?? double.MaxValue);
        var values = GC.AllocateUninitializedArray<double>(raw.Length);
        for (var row = 0; row < raw.Length; row++)
        {
            values[row] = (raw[row] >= min && raw[row] <= max) || Limit.Within(raw[row], column.Min ?? min, column.Max ?? max) ? (raw[row] * scale) + shift : double.NaN;
        }

        foreach (var struck in invalidations.Where(struck => struck.Channels.Contains(channel)))
        {
            var (from, to) = (struck.From.ToUnixTimeMilliseconds(), struck.To.ToUnixTimeMilliseconds());
            for (var row = 0; row < raw.Length && block.UnixMillisecondsAt(row) < to; row++)
            {
                values[row] = block.UnixMillisecondsAt(row) >= from ? double.NaN : values[row];
            }
        }

        return values;
    }

    // A channel that is logged less often holds its value to the end of its own interval.
    private double[] Beside(ReadingBlock block, double[]?[] values, Channel wanted, Channel user)
    {
        var own = values[(int)wanted] ?? BlockMerge.Missing(block.Count);
        if (mapping.IntervalSeconds(wanted) <= mapping.IntervalSeconds(user))
        {
            return own;
        }

        var held = new double[block.Count];
        var (value, until) = (double.NaN, 0.0);
        for (var row = 0; row < block.Count; row++)
        {
            (value, until) = double.IsNaN(own[row]) ? (value, until) : (own[row], block.OffsetsMilliseconds[row] + (1000 * mapping.IntervalSeconds(wanted)));
            held[row] = block.OffsetsMilliseconds[row] < until ? value : double.NaN;
        }

        return held;
    }

    private void ToNormalConditions(double[] flows, Unit unit, double[] temperaturesC, double[] pressuresKPa)
    {
        var area = unit.State == FlowState.Velocity ? mapping.StackAreaM2!.Value : 1;
        for (var row = 0; row < flows.Length; row++)
        {
            var kelvin = Gas.NormalKelvin + temperaturesC[row];
            flows[row] = kelvin > 0 ? flows[row] * area * Gas.NormalKelvin / kelvin * pressuresKPa[row] / Gas.NormalKPa : double.NaN;
        }
    }

    private void ToDry(double[] wet, Channel channel, double[]? moisturePercent)
    {
        for (var row = 0; row < wet.Length; row++)
        {
            var dryShare = 1 - ((moisturePercent?[row] ?? mapping.MoisturePercent!.Value) / 100);
            wet[row] = dryShare is not (> 0 and <= 1) ? double.NaN : channel.IsConcentration() ? wet[row] / dryShare : wet[row] * dryShare;
        }
    }
}
