using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;

namespace Ostwald.Tables.Rows;

/// <summary>
/// A small table whose columns are known by name, as a production log or a laboratory's runs are. Every value must be
/// readable.
/// </summary>
public sealed class NamedColumns
{
    private const double MaxMagnitude = 1e15;

    private readonly Table table;
    private readonly Dictionary<NamedColumn, int> columns;
    private readonly Dictionary<NamedColumn, bool> filled = [];
    private readonly HeadRow header;
    private readonly List<HeadRow> unitRows;
    private readonly Conventions conventions;
    private readonly TimeCell times;
    private readonly int clockColumn;

    private NamedColumns(
        CandidateSheet sheet,
        NamedColumn[] wanted,
        NamedColumn? time,
        Conventions stated,
        ReaderVersion reader
    )
    {
        table = sheet.Table;
        header = sheet.Header!;
        columns = wanted
            .Where(column => column.IsIn(header))
            .ToDictionary(column => column, column => Find(column, isTime: column == time));

        var timeColumn = time is null ? -1 : IndexOf(time);
        var below = sheet.Head.Where(row => row.Line > header.Line).ToList();
        unitRows = [.. below.TakeWhile(row => !columns.Values.Any(column => IsFigure(row[column].Bytes)))];
        clockColumn = timeColumn < 0 ? -1 : TimeCell.ClockColumnBeside(timeColumn, below);

        int[] timeColumns = timeColumn < 0 ? [] : [timeColumn];
        int[] otherColumns = [.. columns.Values.Where(column => column != timeColumn)];
        conventions = stated.Survey(table, header.Line, timeColumns, otherColumns, clockColumn);
        times = new TimeCell(conventions, reader.MaxSnapSeconds, reader);
    }

    /// <summary>The headers of the columns that were not asked for.</summary>
    public IEnumerable<Header> Unknown => UnknownColumns.Select(column => header[column]);

    private IEnumerable<int> UnknownColumns =>
        Enumerable.Range(0, header.Cells.Count).Where(column => !columns.ContainsValue(column));

    /// <summary>The file's tables that have every required column. Each document must have at least one.</summary>
    public static IEnumerable<NamedColumns> In(
        InputFile file,
        NamedColumn[] wanted,
        NamedColumn? time,
        Conventions stated
    )
    {
        var required = wanted.Where(column => column.Required).ToList();
        foreach (var tables in TableFiles.Documents(file))
        {
            var sheets = tables.Select(table => CandidateSheet.Of(table, required)).ToList();
            if (!sheets.Exists(sheet => sheet.IsComplete))
            {
                throw CandidateSheet.MissingColumns(file, sheets, required);
            }

            foreach (var sheet in sheets.Where(sheet => sheet.IsComplete))
            {
                var found = new NamedColumns(sheet, wanted, time, stated, file.Reader);
                foreach (var other in sheets.Where(other => !other.IsComplete))
                {
                    found.RefuseIfContinuedBy(new HeaderlessSheet(other.Table, other.Head, file.Reader), time);
                }

                yield return found;
            }
        }
    }

    /// <summary>Leaves out repeated headers, unit rows, totals and remarks.</summary>
    public IEnumerable<RowReader> Rows()
    {
        foreach (var row in table.Rows(header.Line))
        {
            if (SummaryRow.Is(row) || !columns.Values.Any(column => IsFigure(row[column])))
            {
                continue;
            }

            if (!row.IsBlank(header.Cells.Count))
            {
                throw row.Refusal(SummaryRow.TooManyCells(row.Count, header.Cells.Count));
            }

            yield return row;
        }
    }

    /// <summary>The header of a column that was not asked for, and whose numbers, zeros aside, all fit.</summary>
    public Header? UnknownOf(Func<double, bool> fits)
    {
        foreach (var column in UnknownColumns)
        {
            var values = Rows()
                .Select(row => NumberIn(row[column]))
                .OfType<double>()
                .Where(value => value != 0)
                .ToList();
            if (values.Count > 0 && values.All(fits))
            {
                return header[column];
            }
        }

        return null;
    }

    public Header HeaderOf(NamedColumn column) => header[IndexOf(column)];

    /// <summary>What stands between a column's header and its first figure, and in any column called "unit".</summary>
    public IEnumerable<string> UnitsStatedFor(NamedColumn column)
    {
        var unitColumns = UnknownColumns.Where(other => header[other].Key is "unit" or "units" or "uom");
        var inColumns = unitColumns.SelectMany(other => Rows().Select(row => Header.Decode(row[other])).Distinct());
        return unitRows.Select(row => row[IndexOf(column)]).Select(cell => cell.Unit ?? cell.Text).Concat(inColumns);
    }

    public bool HasAnyValue(NamedColumn column)
    {
        if (!filled.TryGetValue(column, out var hasValue))
        {
            var index = IndexOf(column);
            hasValue = index >= 0 && Rows().Any(row => !row[index].IsEmpty);
            filled[column] = hasValue;
        }

        return hasValue;
    }

    public BadInputException HeaderRefusal(string cause) => new(cause, new Place(table.Name, header.Line));

    public string Text(RowReader row, NamedColumn column) => Header.Decode(row[IndexOf(column)]);

    public double Number(RowReader row, NamedColumn column) =>
        OptionalNumber(row, column) ?? throw Refusal(row, column, "A number is needed here.");

    public double? OptionalNumber(RowReader row, NamedColumn column, string? unit = null, bool allowText = false)
    {
        var cell = row[IndexOf(column)];
        var kind = NumberCell.Read(cell, conventions.DecimalMark, out var value, unit);
        if (kind == NumberKind.Number && Math.Abs(value) < MaxMagnitude)
        {
            return value;
        }

        if (kind == NumberKind.Unclear)
        {
            throw Refusal(row, column, NumberCell.Refusal(cell, conventions.DecimalMark));
        }

        var isAllowedText = allowText && !cell.ContainsAnyInRange((byte)'0', (byte)'9');
        if (kind == NumberKind.Text && (cell.IsEmpty || isAllowedText))
        {
            return null;
        }

        throw Refusal(row, column, $"{Quoted.Text(Header.Decode(cell))} is not a usable number.");
    }

    public PlantTime? Time(RowReader row, NamedColumn column)
    {
        var cell = row[IndexOf(column)];
        if (cell.IsEmpty)
        {
            return null;
        }

        if (!times.TryRead(cell, row[clockColumn], out var stamp))
        {
            throw Refusal(row, column, times.Refusal(cell, row[clockColumn]));
        }

        return stamp.ToPlantTime();
    }

    public BadInputException Refusal(RowReader row, NamedColumn column, string cause) =>
        row.Refusal(cause, Quoted.Text(HeaderOf(column).Text));

    /// <summary>A number, or anything else that starts with a digit, as a date does.</summary>
    private static bool IsFigure(ReadOnlySpan<byte> cell) =>
        !cell.IsEmpty && (char.IsAsciiDigit((char)cell[0]) || NumberCell.Read(cell, null, out _) != NumberKind.Text);

    private static double? NumberIn(ReadOnlySpan<byte> cell) =>
        NumberIn(cell, DecimalMark.Point) ?? NumberIn(cell, DecimalMark.Comma);

    private static double? NumberIn(ReadOnlySpan<byte> cell, DecimalMark mark) =>
        NumberCell.Read(cell, mark, out var value, "%") == NumberKind.Number ? value : null;

    private void RefuseIfContinuedBy(HeaderlessSheet other, NamedColumn? time)
    {
        var timeColumn = time is { Required: true } ? IndexOf(time) : -1;
        var numberColumns = columns.Keys.Where(column => column.Required && column != time).Select(IndexOf);
        other.RefuseIfRecords(timeColumn, [.. numberColumns]);
    }

    private int IndexOf(NamedColumn column) => columns.GetValueOrDefault(column, -1);

    // Of several times the first is taken. For any other column, its own name wins over a synonym.
    private int Find(NamedColumn column, bool isTime)
    {
        var matching = header.Where(column.Matches);
        if (isTime || matching.Count == 1)
        {
            return matching[0];
        }

        var named = header.Where(cell => cell.Is(column.Name));
        if (named.Count != 1)
        {
            throw HeaderRefusal($"More than one column could be '{column.Name}'.");
        }

        return named[0];
    }
}
