using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Readings.Mappings;

/// <summary>Refuses a mapping under which readings could not be turned into hours.</summary>
public static class MappingCheck
{
    internal const double ShortestIntervalSeconds = 0.1;
    internal const double LongestIntervalSeconds = 3600;
    private const double MaxGapSeconds = 86_400;

    public static void Check(Mapping mapping)
    {
        var layout = mapping.Readings;

        // Making a clock refuses an unknown time zone.
        PlantClock.For(mapping.TimeZone);
        PlantClock.For(layout.Time.Zone ?? mapping.TimeZone, "readings.time.zone");
        CheckInterval(layout.IntervalSeconds, "readings.intervalSeconds");
        BadInputException.Unless(
            !string.IsNullOrWhiteSpace(layout.Time.Column),
            "readings.time.column",
            "Name the time column."
        );
        BadInputException.Unless(mapping.StackAreaM2 is null or > 0, "stackAreaM2", "The stack area must be above 0.");
        BadInputException.Unless(
            mapping.MoisturePercent is null or (>= 0 and < 100),
            "moisturePercent",
            "Moisture must be from 0 to under 100."
        );
        BadInputException.Unless(
            layout.Channels.Values.Any(channel => channel.Column is not null),
            "readings.channels",
            "Map at least one column."
        );
        foreach (var (channel, column) in layout.Channels)
        {
            CheckChannel(mapping, channel, column, SettingOf(channel));
            CheckPoints(mapping, channel, column, SettingOf(channel));
        }

        BadInputException.Unless(
            layout.SuffixFactors?.Values.All(factor => factor > 0) != false,
            "readings.suffixFactors",
            "Each factor must be above 0. A mark that makes its reading missing belongs in 'badMarks'."
        );
        BadInputException.Unless(
            layout.LowestGoodQuality is null || layout.Channels.Values.Any(column => column.QualityColumn is not null),
            "readings.lowestGoodQuality",
            "Name the column that it applies to, in each channel's 'qualityColumn'."
        );
        CheckBasis(mapping);
    }

    public static string SettingOf(Channel channel) => $"readings.channels.{OstwaldJson.NameOf(channel)}";

    private static void CheckChannel(Mapping mapping, Channel channel, ChannelMapping column, string setting)
    {
        var unit = Units.Get(channel, column.Unit, $"{setting}.unit");
        var channels = mapping.Readings.Channels;
        var hasColumn = !string.IsNullOrWhiteSpace(column.Column);
        var hasConstant = column.Constant is not null;
        BadInputException.Unless(hasColumn != hasConstant, setting, "Give either 'column' or 'constant'.");
        if (column.Min > column.Max)
        {
            throw BadInputException.At($"{setting}.min", "'min' is above 'max'.");
        }

        BadInputException.Unless(
            column.Constant is not { } constant || Limit.Within(constant, column.Min, column.Max),
            $"{setting}.constant",
            "The constant lies outside 'min' to 'max'."
        );
        BadInputException.Unless(
            column.Basis is null || channel.IsConcentration() || channel.IsStackFlow(),
            $"{setting}.basis",
            "Only concentration and flow have a basis."
        );
        BadInputException.Unless(
            column.ConcentrationPercent is null
                || (channel == Channel.Acid && column.ConcentrationPercent is > 1 and <= 100),
            $"{setting}.concentrationPercent",
            "Only acid has a strength, above 1 and up to 100."
        );
        BadInputException.Unless(
            unit.State != FlowState.Velocity || mapping.StackAreaM2 is not null,
            $"{setting}.unit",
            "A flow in m/s needs the plant's 'stackAreaM2'."
        );
        BadInputException.Unless(
            unit.State == FlowState.Normal
                || (channels.ContainsKey(Channel.StackTemperature) && channels.ContainsKey(Channel.StackPressure)),
            $"{setting}.unit",
            $"A flow in {unit.Name} needs the channels 'stackTemperature' and 'stackPressure'. "
                + "Either may be a constant."
        );
        BadInputException.Unless(
            !unit.IsGauge || channels.ContainsKey(Channel.AtmosphericPressure),
            $"{setting}.unit",
            $"A gauge pressure in {unit.Name} needs the channel 'atmosphericPressure'. "
                + "It may be a constant, as {\"constant\": 101.325, \"unit\": \"kPa\"}."
        );
        CheckInterval(column.IntervalSeconds ?? mapping.Readings.IntervalSeconds, $"{setting}.intervalSeconds");
    }

    private static void CheckPoints(Mapping mapping, Channel channel, ChannelMapping column, string setting)
    {
        var longestGapSeconds = column.LongestGapSeconds ?? mapping.Readings.LongestGapSeconds;
        var gapSetting = column.LongestGapSeconds is null
            ? "readings.longestGapSeconds"
            : $"{setting}.longestGapSeconds";
        BadInputException.Unless(
            longestGapSeconds is null or (>= 1 and <= MaxGapSeconds),
            gapSetting,
            $"The longest gap must be from 1 to {MaxGapSeconds:N0} seconds."
        );
        BadInputException.Unless(
            longestGapSeconds is not null || column.Totaliser is not null || !mapping.HasPoints(channel),
            gapSetting,
            "Values that are stored on change need a longest gap, beyond which the logger counts as down. "
                + "Use the historian's maximum time between stored values."
        );
        BadInputException.Unless(
            column.Totaliser is null
                || (column.Column is not null && UnitLabels.IsRate(Units.Get(channel, column.Unit))),
            $"{setting}.totaliser",
            "Only a column of gas flow, ammonia or acid can be a totaliser, and its unit is the rate's, such as Nm3/h."
        );
        BadInputException.Unless(
            column.Totaliser?.RollsOverAt is null or > 0,
            $"{setting}.totaliser.rollsOverAt",
            "It must be above 0."
        );
    }

    private static void CheckInterval(double seconds, string setting) =>
        BadInputException.Unless(
            seconds is >= ShortestIntervalSeconds and <= LongestIntervalSeconds,
            setting,
            $"The interval must be from {ShortestIntervalSeconds} to {LongestIntervalSeconds} seconds."
        );

    // AM0034 v5, footnote 5: concentration and flow must share a basis.
    private static void CheckBasis(Mapping mapping)
    {
        var gas = mapping
            .Readings.Channels.Where(mapped => mapped.Key.IsConcentration() || mapped.Key.IsStackFlow())
            .ToList();
        var anyStatesBasis = gas.Exists(mapped => mapped.Value.Basis is not null);
        var knowsMoisture =
            mapping.MoisturePercent is not null || mapping.Readings.Channels.ContainsKey(Channel.Moisture);
        foreach (var (channel, column) in gas)
        {
            BadInputException.Unless(
                column.Basis is not null || !anyStatesBasis,
                SettingOf(channel),
                "Another gas channel states its 'basis', so this one must too: 'wet' or 'dry'."
            );
            var needsDrying = column.Basis == GasBasis.Wet && mapping.MixesBases();
            BadInputException.Unless(
                !needsDrying || knowsMoisture,
                $"{SettingOf(channel)}.basis",
                "Concentration and flow are on different bases, wet and dry. "
                    + "Map a 'moisture' channel, or state the plant's 'moisturePercent'."
            );
        }
    }
}
