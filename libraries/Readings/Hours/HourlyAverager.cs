using Ostwald.Contracts.Readings;
using Ostwald.Plants.Numbers;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Mappings;

namespace Ostwald.Readings.Hours;

/// <summary>
/// Converts each reading first, then averages: the mean of a product is not the product of the means.
/// </summary>
public sealed class HourlyAverager(Mapping mapping, IReadOnlyList<Invalidation> invalidations)
{
    private readonly ChannelConversion[] channels =
    [
        .. mapping.Readings.Channels.Select(mapped => new ChannelConversion(mapped.Key, mapping, invalidations)),
    ];
    private readonly bool mixesBases = mapping.MixesBases();
    private readonly bool derivesRatio = mapping.DerivesAmmoniaRatio();
    private readonly bool channelsAreIndependent =
        !mapping.MixesBases()
        && !mapping.DerivesAmmoniaRatio()
        && invalidations.Count == 0
        && mapping.Readings.Channels.All(mapped =>
            mapped.Value.Constant is null
            && Units.Get(mapped.Key, mapped.Value.Unit) is { State: FlowState.Normal, IsGauge: false }
        );

    public HourlyMeans Average(ReadingBlock block)
    {
        var hour = HourlyMeans.Empty(block.HourStartUnixSeconds);

        // Where no channel needs another, readings are converted as they are added, and never copied.
        if (channelsAreIndependent)
        {
            foreach (var conversion in channels)
            {
                SetMean(hour, conversion.Channel, block.Values[(int)conversion.Channel], conversion);
            }

            return hour;
        }

        var converted = Convert(block);
        foreach (var conversion in channels)
        {
            var channel = conversion.Channel;
            SetMean(hour, channel, converted[(int)channel]);

            // A constant that holds for every row counts as a full hour of readings, however few the rows are.
            if (conversion.Column.Constant is not null && hour.Counts[(int)channel] == block.Count)
            {
                hour.Counts[(int)channel] = (int)Math.Ceiling(3600 / mapping.IntervalSeconds(channel));
            }
        }

        if (derivesRatio)
        {
            SetMean(hour, Channel.AmmoniaAirRatio, converted[(int)Channel.AmmoniaAirRatio]);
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

        foreach (var gauge in channels.Where(conversion => conversion.Unit.IsGauge))
        {
            var atmosphereKPa = Aligned(block, values, Channel.AtmosphericPressure, gauge.Channel);
            values[(int)gauge.Channel] = values[(int)gauge.Channel]
                ?.Zip(atmosphereKPa, (above, air) => above + air)
                .ToArray();
        }

        foreach (var conversion in channels)
        {
            CorrectGas(block, values, conversion);
        }

        if (derivesRatio && values[(int)Channel.AmmoniaFlow] is { } ammonia)
        {
            var air = Aligned(block, values, Channel.PrimaryAirFlow, Channel.AmmoniaFlow);
            values[(int)Channel.AmmoniaAirRatio] = [.. ammonia.Zip(air, AmmoniaRatioPercent)];
        }

        return values;
    }

    /// <param name="conversion">Given when the values are still as logged.</param>
    private static void SetMean(
        HourlyMeans hour,
        Channel channel,
        ReadOnlySpan<double> values,
        ChannelConversion? conversion = null
    )
    {
        var sum = 0.0;
        var count = 0;
        foreach (var given in values)
        {
            var value = conversion is null ? given : conversion.Of(given);
            if (double.IsFinite(value))
            {
                sum += value;
                count++;
            }
        }

        // Adding 0.0 turns a negative zero into zero.
        hour.Means[(int)channel] = count == 0 ? 0 : (sum / count) + 0.0;
        hour.Counts[(int)channel] = count;
    }

    // NH3 / (air + NH3), by volume.
    private static double AmmoniaRatioPercent(double ammoniaTonnesPerHour, double airNm3PerHour)
    {
        var ammoniaNm3PerHour = ammoniaTonnesPerHour * 1000 / Gas.AmmoniaKgPerKmol * Gas.MolarVolumeM3PerKmol;
        return 100 * ammoniaNm3PerHour / (airNm3PerHour + ammoniaNm3PerHour);
    }

    /// <summary>Brings a flow to normal conditions and, where bases are mixed, a wet gas to dry, in place.</summary>
    private void CorrectGas(ReadingBlock block, double[]?[] values, ChannelConversion conversion)
    {
        var channel = conversion.Channel;
        if (values[(int)channel] is not { } gas)
        {
            return;
        }

        if (conversion.Unit.State != FlowState.Normal)
        {
            var temperaturesC = Aligned(block, values, Channel.StackTemperature, channel);
            var pressuresKPa = Aligned(block, values, Channel.StackPressure, channel);
            ToNormalConditions(gas, conversion.Unit, temperaturesC, pressuresKPa);
        }

        if (mixesBases && conversion.Column.Basis == GasBasis.Wet)
        {
            var logsMoisture = mapping.Readings.Channels.ContainsKey(Channel.Moisture);
            var moisturePercent = logsMoisture ? Aligned(block, values, Channel.Moisture, channel) : null;
            ToDry(gas, channel, moisturePercent);
        }
    }

    /// <summary>
    /// The values of <paramref name="wanted"/> that go with each reading of <paramref name="neededBy"/>. A channel that
    /// is logged less often holds its value to the end of its own interval.
    /// </summary>
    private double[] Aligned(ReadingBlock block, double[]?[] values, Channel wanted, Channel neededBy)
    {
        var logged = values[(int)wanted] ?? BlockMerge.Missing(block.Count);
        var intervalSeconds = mapping.IntervalSeconds(wanted);
        var sharesRows = !mapping.HasPoints(wanted) && !mapping.HasPoints(neededBy);
        if (sharesRows && intervalSeconds <= mapping.IntervalSeconds(neededBy))
        {
            return logged;
        }

        var held = new double[block.Count];
        var latest = double.NaN;
        var heldUntilMilliseconds = 0.0;
        for (var row = 0; row < block.Count; row++)
        {
            var offsetMilliseconds = block.OffsetsMilliseconds[row];
            if (!double.IsNaN(logged[row]))
            {
                latest = logged[row];
                heldUntilMilliseconds = offsetMilliseconds + (1000 * intervalSeconds);
            }

            held[row] = offsetMilliseconds < heldUntilMilliseconds ? latest : double.NaN;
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
            if (dryShare is > 0 and <= 1)
            {
                wet[row] = channel.IsConcentration() ? wet[row] / dryShare : wet[row] * dryShare;
            }
            else
            {
                wet[row] = double.NaN;
            }
        }
    }
}
