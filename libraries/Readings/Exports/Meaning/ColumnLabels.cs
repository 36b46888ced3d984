using System.Text;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports.Meaning;

internal enum LabelKind
{
    /// <summary>A header or a tag, which may mention a unit.</summary>
    Mention,

    /// <summary>A title or a description, which may be about other things too.</summary>
    Remark,

    /// <summary>A text that is there to give the unit.</summary>
    Unit,
}

/// <summary>Whatever a file says of a column's unit, basis or strength must agree with the mapping.</summary>
internal sealed class ColumnLabels(Mapping mapping)
{
    /// <summary>Why the text and the mapping cannot both be right, or null if they can.</summary>
    public string? Disagreement(Channel channel, string text, LabelKind kind)
    {
        var column = mapping.Readings.Channels[channel];
        if (text.Length == 0 || IsIgnored(column, text))
        {
            return null;
        }

        var cause = OfUnit(channel, column, text, kind)
            ?? (kind == LabelKind.Remark ? null : OfConditions(channel, column, text, kind));
        return cause is null
            ? null
            : $"{cause} If the file's label is wrong, quote it in the channel's 'ignoredLabel'.";
    }

    /// <summary>What a mark beside a number multiplies it by. Null if the mark makes it missing.</summary>
    public double? FactorOf(string mark, ValueColumn value, RowReader row, string columnName)
    {
        var settings = mapping.Readings;
        if (settings.BadMarks?.Contains(mark) == true)
        {
            return null;
        }

        if (settings.SuffixFactors?.TryGetValue(mark, out var factor) == true)
        {
            return factor;
        }

        var labels = UnitLabels.Of(mark, value.Channel);
        if (labels.Count > 0 && Disagreement(value.Channel, mark, LabelKind.Unit) is { } cause)
        {
            throw row.Refusal(cause, columnName);
        }

        // A unit with another word after it may be flagged by that word.
        var isOnlyUnit =
            labels.Count > 0 && (UnitLabels.IsAnyUnit(mark) || !mark.Contains(' ', StringComparison.Ordinal));
        if (isOnlyUnit || mark == value.Mapping.IgnoredLabel)
        {
            return 1;
        }

        throw row.Refusal(
            $"{Quoted.Text(Header.Decode(row[value.Column]))} is a number with {Quoted.Text(mark)} beside it. "
                + "If that is a multiple, give its factor in readings.suffixFactors, as {\"K\": 1000}. "
                + "If it marks a bad reading, list it in readings.badMarks.",
            columnName
        );
    }

    public static bool IsIgnored(ChannelMapping column, string text) =>
        column.IgnoredLabel is { Length: > 0 } label && text.Contains(label, StringComparison.OrdinalIgnoreCase);

    private static List<string> UnitsIn(Channel channel, string text, LabelKind kind) =>
        kind switch
        {
            LabelKind.Unit => UnitLabels.Of(text, channel),
            LabelKind.Remark => UnitLabels.InRemark(text, channel),
            _ => UnitLabels.MentionedIn(text, channel),
        };

    private static string? OfConditions(Channel channel, ChannelMapping column, string text, LabelKind kind)
    {
        var setting = MappingCheck.SettingOf(channel);
        if (UnitLabels.BasisIn(text) is { } basis && column.Basis is { } mapped && basis != mapped)
        {
            return $"This file gives the column as {OstwaldJson.NameOf(basis)}, "
                + $"but {setting}.basis is {OstwaldJson.NameOf(mapped)}.";
        }

        if (channel.IsConcentration() && UnitLabels.SaysCorrectedForOxygen(text))
        {
            return $"{Quoted.Text(text)} is corrected to a share of oxygen. Mass needs the concentration as measured.";
        }

        var mappedPercent = column.ConcentrationPercent ?? 100;
        if (channel == Channel.Acid && UnitLabels.PercentageIn(text) is { } percent && percent != mappedPercent)
        {
            return $"This file gives acid of {percent}%, but {setting}.concentrationPercent is {mappedPercent}.";
        }

        var statistic =
            kind == LabelKind.Unit ? text : new Header(Encoding.UTF8.GetBytes(text), ReaderVersion.First).Unit;
        return statistic is not null && CommonHeaders.IsExtreme(statistic) && !column.Names().Contains(text)
            ? $"This file gives the column as {Quoted.Text(statistic)}, which is not a mean. Export the means."
            : null;
    }

    public bool SaysAmount(Channel channel, string text, LabelKind kind)
    {
        var unit = Units.Get(channel, mapping.Readings.Channels[channel].Unit);
        return UnitsIn(channel, text, kind).Exists(label => UnitLabels.IsAmountOf(label, unit));
    }

    private string? OfUnit(Channel channel, ChannelMapping column, string text, LabelKind kind)
    {
        var setting = MappingCheck.SettingOf(channel);
        var unit = Units.Get(channel, column.Unit);
        foreach (var label in UnitsIn(channel, text, kind))
        {
            if (UnitLabels.IsAmountOf(label, unit))
            {
                // An hour's amount is that hour's rate.
                if (column.Totaliser is null && mapping.IntervalSeconds(channel) != UnitLabels.SecondsOf(unit))
                {
                    return $"{Quoted.Text(text)} is an amount, and {setting}.unit is the rate {unit.Name}. "
                        + $"If the column is a running total, set {setting}.totaliser.";
                }
            }
            else if (!UnitLabels.Means(label, channel, unit) || (unit.IsGauge && UnitLabels.SaysAbsolute(text)))
            {
                var stated = UnitLabels.Find(label, channel);
                var gaugeAdvice =
                    stated?.IsGauge == true ? " A gauge pressure also needs the channel 'atmosphericPressure'." : "";
                var asWritten = kind == LabelKind.Unit ? Quoted.Text(text).Trim('\'') : Quoted.Text(text);
                var name = stated is null || unit.IsGauge ? asWritten : stated.Name;
                return $"This file gives the column in {name}, but {setting}.unit is {unit.Name}.{gaugeAdvice}";
            }
        }

        return null;
    }
}
