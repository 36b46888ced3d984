using Ostwald.Contracts.Readings;
using Ostwald.Plants.Numbers;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Mappings;

namespace Ostwald.Readings.Hours;

/// <summary>Converts each reading first, then averages: the mean of a product is not the product of the means.</summary>
public sealed class HourlyAverager(Mapping mapping, IReadOnlyList<Invalidation> invalidations)
{
    private readonly ChannelConversion[] channels =
    [
        .. mapping.Readings.Channels.Select(mapped => new ChannelConversion(mapped.Key, mapping, invalidations)),
    ];
    private readonly bool mixesBases = mapping.MixesBases();
    private readonly bool derivesRatio = mapping.DerivesAmmoniaRatio();
    private readonly bool standAlone =
        !mapping.MixesBases()
        && !mapping.DerivesAmmoniaRatio()
        && invalidations.Count == 0
        && mapping.Readings.Channels.All(mapped =>
            mapped.Value.Constant is null && Units.Get(mapped.Key, mapped.Value.Unit).State == FlowState.Normal
        );

    public HourlyMeans Average(ReadingBlock block)
    {
        var hour = HourlyMeans.Empty(block.HourStartUnixSeconds);

        // Where no channel needs another, readings are converted as they are added, and never copied.
        var converted = standAlone ? null : Convert(block);
        foreach (var channel in channels)
        {
            Put(
                hour,
                channel.Channel,
                converted is null ? block.Values[(int)channel.Channel] : converted[(int)channel.Channel],
                converted is null ? channel : null
            );
            if (channel.Column.Constant is not null && hour.Counts[(int)channel.Channel] == block.Count)
            {
                hour.Counts[(int)channel.Channel] = (int)Math.Ceiling(3600 / mapping.IntervalSeconds(channel.Channel));
            }
        }

        if (derivesRatio)
        {
            Put(hour, Channel.AmmoniaAirRatio, converted![(int)Channel.AmmoniaAirRatio], null);
        }

        return hour;
    }

    /// <summary>Every reading in internal units, by channel. One that is missing is not finite.</summary>
    public double[]?[] Convert(ReadingBlock block)
    {
        var values = new double[]?[Channels.Count];
        foreach (var conversion in channels)
        {
            values[(int)conversion.Channel] = conversion.Of(block);
        }

        foreach (var conversion in channels)
        {
            var (channel, column, unit) = (conversion.Channel, conversion.Column, conversion.Unit);
            if (values[(int)channel] is { } gas && unit.State != FlowState.Normal)
            {
                ToNormalConditions(
                    gas,
                    unit,
                    Beside(block, values, Channel.StackTemperature, channel),
                    Beside(block, values, Channel.StackPressure, channel)
                );
            }

            if (values[(int)channel] is { } wet && mixesBases && column.Basis == GasBasis.Wet)
            {
                ToDry(
                    wet,
                    channel,
                    mapping.Readings.Channels.ContainsKey(Channel.Moisture)
                        ? Beside(block, values, Channel.Moisture, channel)
                        : null
                );
            }
        }

        if (derivesRatio && values[(int)Channel.AmmoniaFlow] is { } ammonia)
        {
            values[(int)Channel.AmmoniaAirRatio] =
            [
                .. ammonia.Zip(Beside(block, values, Channel.PrimaryAirFlow, Channel.AmmoniaFlow), AmmoniaRatioPercent),
            ];
        }

        return values;
    }

    private static void Put(
        HourlyMeans hour,
        Channel channel,
        ReadOnlySpan<double> values,
        ChannelConversion? conversion
    )
    {
        var (sum, count) = (0.0, 0);
        foreach (var given in values)
        {
            var value = conversion is null ? given : conversion.Of(given);
            if (double.IsFinite(value))
            {
                sum += value;
                count++;
            }
        }

        (hour.Means[(int)channel], hour.Counts[(int)channel]) = (count == 0 ? 0 : (sum / count) + 0.0, count);
    }

    // NH3 / (air + NH3), by volume.
    private static double AmmoniaRatioPercent(double ammoniaTonnesPerHour, double airNm3PerHour)
    {
        var ammoniaNm3PerHour = ammoniaTonnesPerHour * 1000 / Gas.AmmoniaKgPerKmol * Gas.MolarVolumeM3PerKmol;
        return 100 * ammoniaNm3PerHour / (airNm3PerHour + ammoniaNm3PerHour);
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
            (value, until) = double.IsNaN(own[row])
                ? (value, until)
                : (own[row], block.OffsetsMilliseconds[row] + (1000 * mapping.IntervalSeconds(wanted)));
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
            flows[row] =
                kelvin > 0
                    ? flows[row] * area * Gas.NormalKelvin / kelvin * pressuresKPa[row] / Gas.NormalKPa
                    : double.NaN;
        }
    }

    private void ToDry(double[] wet, Channel channel, double[]? moisturePercent)
    {
        for (var row = 0; row < wet.Length; row++)
        {
            var dryShare = 1 - ((moisturePercent?[row] ?? mapping.MoisturePercent!.Value) / 100);
            wet[row] =
                dryShare is not (> 0 and <= 1) ? double.NaN
                : channel.IsConcentration() ? wet[row] / dryShare
                : wet[row] * dryShare;
        }
    }
}
