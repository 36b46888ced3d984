using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports.Meaning;

/// <summary>Gathers what a table's titles, header and unit rows say of each mapped column, and checks it.</summary>
internal sealed class HeaderLabels(ExportHead head, ExportLayout layout, Mapping mapping)
{
    private const int RowsSearchedAbove = 2;

    private readonly ColumnLabels labels = new(mapping);
    private readonly Dictionary<GasBasis, ValueColumn> bases = [];

    /// <summary>The layout, noting which columns are labelled as amounts.</summary>
    public ExportLayout Check() => layout.WithValues(Checked);

    private static string UnitText(Header cell) => cell.Spellings().FirstOrDefault(UnitLabels.IsAnyUnit) ?? cell.Text;

    private ValueColumn Checked(ValueColumn value)
    {
        var found = OfColumn(value).Concat(InTitles(value)).Where(label => label.Text.Length > 0).ToList();
        foreach (var label in found)
        {
            var cause = labels.Disagreement(value.Channel, label.Text, label.Kind)
                ?? BasisQuestion(value, label)
                ?? UnitQuestion(value, label);
            if (cause is not null)
            {
                throw head.Refusal(cause, label.Row.Line, Quoted.Text(value.Mapping.Column));
            }
        }

        return value with
        {
            IsLabelledAsAmount = found.Exists(label => labels.SaysAmount(value.Channel, label.Text, label.Kind)),
        };
    }

    private IEnumerable<Label> OfColumn(ValueColumn value)
    {
        // One column of a long table holds every channel. Its header is checked as each tag turns up.
        if (layout.TagColumn >= 0)
        {
            return [];
        }

        var column = value.Column;
        var above = head.Above(layout.Header).Take(RowsSearchedAbove).Where(IsAligned);
        var titles = above
            .Append(layout.Header)
            .Append(layout.Titles)
            .Select(row => new Label(row[column].Text, LabelKind.Mention, row));

        // The tag of a series may stand over its times.
        var overTimes = new Label(
            layout.Header[column].Text is "" ? layout.Header[column - 1].Text : "",
            LabelKind.Mention,
            layout.Header
        );

        // A header that is merged over two rows is in both.
        var below = head.LabelsBelow(layout.Titles).Where(row => row[column].Text != layout.Header[column].Text);
        return titles
            .Append(overTimes)
            .Concat(below.Select(row => new Label(UnitText(row[column]), LabelKind.Unit, row)));
    }

    // A row of a list of tags is about its own tag, and not about the columns that its cells happen to stand over.
    private bool IsAligned(HeadRow row) =>
        row.Cells.Count(cell => cell.Text.Length > 0) > 1 && ChannelsNamedIn(row).Count != 1;

    private IEnumerable<Label> InTitles(ValueColumn value) =>
        head.Above(layout.Header)
            .Where(row => ChannelsNamedIn(row) is [var only] && only == value.Channel)
            .SelectMany(row => row.Cells, (row, cell) => new Label(cell.Text, LabelKind.Remark, row));

    private List<Channel> ChannelsNamedIn(HeadRow row)
    {
        var words = row.Cells.SelectMany(cell => cell.Text.Split(' ', ':', '=', '#').Append(cell.Text)).ToHashSet();
        return [.. mapping.Columns().Where(channel => mapping.Readings.Channels[channel].Names().Any(words.Contains))];
    }

    // Beside units that are known, an entry such as "mA" is a unit too.
    private string? UnitQuestion(ValueColumn value, Label label)
    {
        var isUnitRow =
            label.Kind == LabelKind.Unit
            && layout.ValueColumns.Any(other => UnitLabels.IsAnyUnit(label.Row[other.Column].Text));
        var isWord = label.Text.Any(char.IsLetter) && value.Channel != Channel.Running;
        if (
            !isUnitRow
            || !isWord
            || UnitLabels.Of(label.Text, value.Channel).Count > 0
            || ColumnLabels.IsIgnored(value.Mapping, label.Text)
        )
        {
            return null;
        }

        return $"{Quoted.Text(label.Text)} is not a known unit. "
            + $"If it means {value.Mapping.Unit}, quote it in the channel's 'ignoredLabel'.";
    }

    // A wet concentration times a dry flow is no mass.
    private string? BasisQuestion(ValueColumn value, Label label)
    {
        var isUnstatedGas =
            (value.Channel.IsConcentration() || value.Channel.IsStackFlow()) && value.Mapping.Basis is null;
        if (
            !isUnstatedGas
            || ColumnLabels.IsIgnored(value.Mapping, label.Text)
            || UnitLabels.BasisIn(label.Text) is not { } basis
        )
        {
            return null;
        }

        bases[basis] = value;
        return bases.Count < 2
            ? null
            : $"This file gives {Quoted.Text(bases[GasBasis.Wet].Mapping.Column)} wet and "
                + $"{Quoted.Text(bases[GasBasis.Dry].Mapping.Column)} dry. "
                + "State each channel's 'basis', and the moisture.";
    }

    private sealed record Label(string Text, LabelKind Kind, HeadRow Row);
}
