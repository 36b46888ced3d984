using Ostwald.Tables.Cells;

namespace Ostwald.Readings.Exports.Meaning;

/// <summary>In a table with a column for each signal, finds which signals another column is about.</summary>
/// <param name="flagLike">The columns whose header or entries suggest flags.</param>
internal sealed class ColumnOwners(ExportLayout layout, Func<int, Header> titleOf, int[] flagLike)
{
    private const int ShortestName = 2;

    /// <summary>Whether each of several columns of flags stands before its signal, and none after the last.</summary>
    public bool FlagsLead =>
        flagLike.Length > 1
        && flagLike.All(column => column + 1 < layout.Width && IsSignal(column + 1) && !IsTime(column + 1))
        && !layout.ValueColumns.Any(value => value.Column < flagLike.Min())
        && (SignalLeftOf(flagLike.Min()) is var left && (left < 0 || IsTime(left)));

    /// <summary>Empty if it is about a signal that is not mapped. Null if nothing tells what it is about.</summary>
    public List<ValueColumn>? Of(ColumnProfile flags)
    {
        var column = flags.Column;
        if (Named(column) is { } named)
        {
            return named;
        }

        // A few letters could be anything, such as a shift or someone's initials.
        var title = titleOf(column);
        if (
            FlagColumns.CodeOf(flags) == FlagCode.Letters
            && title.Text.Length > 0
            && !CommonHeaders.SuggestsFlags(title)
        )
        {
            return null;
        }

        if (FlagsLead)
        {
            return In(column + 1);
        }

        var left = SignalLeftOf(column);
        var followsSignal = left >= 0 && !IsTime(left);
        var isAmongSignals = Enumerable.Range(column + 1, layout.Width - column - 1).Any(IsSignal);
        if (followsSignal && (isAmongSignals || flagLike.Any(other => other < left)))
        {
            return In(left);
        }

        return CommonHeaders.SuggestsFlags(title) ? [.. layout.ValueColumns] : null;
    }

    /// <summary>Those that its header names, or else the one on its left.</summary>
    public List<ValueColumn> Beside(int column) => Named(column) ?? In(SignalLeftOf(column));

    private List<ValueColumn> In(int column) => [.. layout.ValueColumns.Where(value => value.Column == column)];

    private bool IsTime(int column) =>
        layout.Series.Any(series => series.Time.Column == column || series.Time.ClockColumn == column);

    private bool IsSignal(int column) =>
        In(column).Count > 0
        || (!flagLike.Contains(column) && !CommonHeaders.IsUnit(titleOf(column)) && titleOf(column).Text.Length > 0);

    private int SignalLeftOf(int column) =>
        Enumerable.Range(0, column).LastOrDefault(left => IsTime(left) || IsSignal(left), -1);

    /// <summary>
    /// Those that its header names, or null if it names no signal. The longest name wins, so that "N2O Backup QC" is
    /// not taken to be about "N2O".
    /// </summary>
    public List<ValueColumn>? Named(int column)
    {
        var key = titleOf(column).Key;
        var named = Enumerable
            .Range(0, layout.Width)
            .Where(other =>
                other != column && !IsTime(other) && IsSignal(other) && layout.Header[other].Key.Length >= ShortestName
            )
            .Where(other =>
                key.StartsWith(layout.Header[other].Key, StringComparison.Ordinal)
                || key.EndsWith(layout.Header[other].Key, StringComparison.Ordinal)
            )
            .OrderByDescending(other => layout.Header[other].Key.Length)
            .ToList();
        return named.Count == 0 ? null : In(named[0]);
    }
}
