using Ostwald.Contracts.Readings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports.Meaning;

/// <summary>
/// What a column holds in the rows that have a reading. Its memory is bounded, however many they are.
/// </summary>
internal sealed class ColumnProfile(int column, ReaderVersion reader)
{
    private const int MaxEntries = 48;
    private const int FewestStepsOfCounter = 2;

    private readonly Dictionary<int, Entry> latestByTag = [];
    private readonly List<Entry> entries = [];
    private long rises;
    private long otherSteps;

    public int Column => column;

    /// <summary>Each tag's distinct entries, or the first of them if <see cref="HasManyEntries"/>.</summary>
    public IReadOnlyList<Entry> Entries => entries;

    public IEnumerable<string> Texts => entries.Select(entry => entry.Cell.Text).Distinct();

    public bool HasManyEntries { get; private set; }

    /// <summary>The first line on which it differs from an earlier row of the same tag.</summary>
    public long? VariesAtLine { get; private set; }

    public bool CopiesValue { get; private set; } = true;

    /// <summary>Whether all its numbers could be percentages.</summary>
    public bool IsWithin100 { get; private set; } = true;

    /// <summary>Whether it is a whole number that rises with every row, as a row's number does.</summary>
    public bool IsCounter => rises >= FewestStepsOfCounter && otherSteps == 0;

    public bool HoldsTimes =>
        entries.Count > 0
        && entries.TrueForAll(entry => entry.Cell.IsClock || entry.Cell is { IsTime: true, Text.Length: > 7 });

    /// <summary>True once nothing further down could make it a column of flags or of confidences.</summary>
    public bool IsSettled => HasManyEntries && !IsWithin100;

    /// <param name="n2o">The row's concentration, or NaN.</param>
    public void Add(int tag, RowReader row, ReadOnlySpan<byte> value, double n2o)
    {
        var cell = row[column];
        CopiesValue &= cell.SequenceEqual(value);
        var latest = latestByTag.GetValueOrDefault(tag);
        if (latest is not null && cell.SequenceEqual(latest.Cell.Bytes))
        {
            latest.Count(n2o);
            otherSteps++;
            return;
        }

        var entry = EntryOf(tag, row);
        entry.Count(n2o);
        latestByTag[tag] = entry;
        IsWithin100 &=
            entry.Number is null or (>= 0 and <= 100) && !(HasManyEntries && entry.Number is null && !cell.IsEmpty);
        if (latest is not null)
        {
            VariesAtLine ??= row.Line;
            var isRise = entry.Number > latest.Number && double.IsInteger(entry.Number.Value);
            rises += isRise ? 1 : 0;
            otherSteps += isRise ? 0 : 1;
        }
    }

    private Entry EntryOf(int tag, RowReader row)
    {
        var cell = row[column];
        foreach (var known in entries)
        {
            if (known.Tag == tag && cell.SequenceEqual(known.Cell.Bytes))
            {
                return known;
            }
        }

        var isNumber =
            NumberCell.Read(cell, DecimalMark.Point, out var number) == NumberKind.Number
            || NumberCell.Read(cell, DecimalMark.Comma, out number) == NumberKind.Number;
        var entry = new Entry(tag, new Header(cell.ToArray(), reader), row.Line, isNumber ? number : null);
        HasManyEntries = HasManyEntries || entries.Count(known => known.Tag == tag) == MaxEntries;
        if (!HasManyEntries)
        {
            entries.Add(entry);
        }

        return entry;
    }

    /// <param name="Tag">In a table without tags it is 0, and otherwise the index of the tag's first series.</param>
    public sealed record Entry(int Tag, Header Cell, long FirstLine, double? Number)
    {
        public long Rows { get; private set; }

        public long RowsWithN2o { get; private set; }

        public long RowsWithZeroN2o { get; private set; }

        public void Count(double n2o)
        {
            Rows++;
            RowsWithN2o += double.IsNaN(n2o) ? 0 : 1;
            RowsWithZeroN2o += n2o == 0 ? 1 : 0;
        }
    }
}
