using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;

namespace Ostwald.Tables.Rows;

/// <summary>A column of a small table: its name, and the other headers that people give it.</summary>
public sealed record NamedColumn(string Name, bool Required, params string[] Synonyms)
{
    public bool Matches(Header header) => header.Is(Name) || Synonyms.Any(header.Is);
}

/// <summary>A small table whose columns are known by name, as a production log or a laboratory's runs are. Every value must be readable.</summary>
public sealed class NamedColumns
{
    private readonly Table table;
    private readonly Dictionary<NamedColumn, int> columns;
    private readonly Dictionary<NamedColumn, bool> filled = [];
    private readonly HeadRow header;
    private readonly Conventions conventions;
    private readonly TimeCell times;
    private readonly int clockColumn;

    private NamedColumns(
        Table table,
        IReadOnlyList<HeadRow> head,
        HeadRow header,
        NamedColumn[] wanted,
        NamedColumn? time,
        Conventions stated
    )
    {
        (this.table, this.header) = (table, header);
        columns = wanted
            .Where(column => header.Cells.Any(column.Matches))
            .ToDictionary(column => column, column => Find(column, isTime: column == time));
        var timeColumn = time is not null && columns.TryGetValue(time, out var found) ? found : -1;
        clockColumn =
            timeColumn < 0 ? -1 : TimeCell.ClockColumnBeside(timeColumn, head.Where(row => row.Line > header.Line));
        conventions = stated.Survey(
            table,
            header.Line,
            timeColumn < 0 ? [] : [timeColumn],
            [.. columns.Values.Where(column => column != timeColumn)]
        );
        times = new TimeCell(conventions.DateOrder, snapSeconds: 30);
    }

    public static IEnumerable<NamedColumns> In(
        InputFile file,
        NamedColumn[] wanted,
        NamedColumn? time,
        Conventions stated
    )
    {
        var required = wanted.Where(column => column.Required).ToList();
        foreach (var sheets in TableFiles.Documents(file))
        {
            var candidates = sheets
                .Select(sheet => (Sheet: sheet, Head: sheet.Head()))
                .Select(found =>
                    (
                        found.Sheet,
                        found.Head,
                        Header: found.Head.MaxBy(row => required.Count(column => row.Cells.Any(column.Matches)))
                    )
                )
                .ToList();
            var complete = candidates.FindAll(found =>
                found.Header is { } row && required.All(column => row.Cells.Any(column.Matches))
            );
            if (complete.Count == 0)
            {
                var nearest = candidates.Select(found => found.Header).FirstOrDefault(row => row is not null);
                throw new BadInputException(
                    $"Missing column: {Quoted.List(required.Where(column => nearest?.Cells.Any(column.Matches) != true).Select(column => column.Name))}. The header must have {Quoted.List(required.Select(column => column.Name))}.",
                    new Place(sheets is [var only] ? only.Name : file.Name, nearest?.Line ?? 1)
                );
            }

            foreach (var (sheet, head, row) in complete)
            {
                var found = new NamedColumns(sheet, head, row!, wanted, time, stated);
                yield return candidates
                    .Except(complete)
                    .FirstOrDefault(other => other.Head is [var first, ..] && found.IsLikeData(first, time))
                    .Sheet
                    is { } headless
                    ? throw new BadInputException(Table.Headless, new Place(headless.Name, 1))
                    : found;
            }
        }
    }

    /// <summary>Leaves out repeated headers, unit rows, totals and remarks.</summary>
    public IEnumerable<RowReader> Rows()
    {
        foreach (var row in table.Rows(header.Line))
        {
            if (
                SummaryRow.Is(row)
                || !columns.Values.Any(column =>
                    row[column] is [>= (byte)'0' and <= (byte)'9', ..]
                    || NumberCell.Read(row[column], null, out _) != NumberKind.Text && !row[column].IsEmpty
                )
            )
            {
                continue;
            }

            yield return row.IsBlank(header.Cells.Count)
                ? row
                : throw row.Refusal(SummaryRow.TooManyCells(row.Count, header.Cells.Count));
        }
    }

    /// <summary>The headers of the columns that were not asked for.</summary>
    public IEnumerable<Header> Unknown => header.Cells.Where((_, column) => !columns.ContainsValue(column));

    /// <summary>The header of a column that was not asked for, and whose numbers all fit.</summary>
    public Header? UnknownOf(Func<double, bool> fits) =>
        header
            .Cells.Where(
                (_, column) =>
                    !columns.ContainsValue(column)
                    && Rows().Select(row => NumberIn(row[column])).OfType<double>().Where(value => value != 0).ToList()
                        is { Count: > 0 } values
                    && values.TrueForAll(value => fits(value))
            )
            .FirstOrDefault();

    public Header HeaderOf(NamedColumn column) => header[IndexOf(column)];

    public bool HasAnyValue(NamedColumn column) =>
        filled.TryGetValue(column, out var known)
            ? known
            : filled[column] = IndexOf(column) >= 0 && Rows().Any(row => !row[IndexOf(column)].IsEmpty);

    public BadInputException HeaderRefusal(string cause) => new(cause, new Place(table.Name, header.Line));

    public string Text(RowReader row, NamedColumn column) => Header.Decode(row[IndexOf(column)]);

    public double Number(RowReader row, NamedColumn column) =>
        OptionalNumber(row, column) ?? throw Refusal(row, column, "A number is needed here.");

    public double? OptionalNumber(RowReader row, NamedColumn column, string? unit = null, bool allowText = false)
    {
        var cell = row[IndexOf(column)];
        return NumberCell.Read(cell, conventions.DecimalMark, out var value, unit) switch
        {
            NumberKind.Number when Math.Abs(value) < 1e15 => value,
            NumberKind.Text when cell.IsEmpty || (allowText && !cell.ContainsAnyInRange((byte)'0', (byte)'9')) => null,
            NumberKind.Unclear => throw Refusal(row, column, NumberCell.Refusal(cell, conventions.DecimalMark)),
            _ => throw Refusal(row, column, $"{Quoted.Text(Header.Decode(cell))} is not a usable number."),
        };
    }

    public PlantTime? Time(RowReader row, NamedColumn column) =>
        row[IndexOf(column)].IsEmpty ? null
        : times.TryRead(row[IndexOf(column)], row[clockColumn], out var stamp) ? stamp.ToPlantTime()
        : throw Refusal(row, column, times.Refusal(row[IndexOf(column)], row[clockColumn]));

    public BadInputException Refusal(RowReader row, NamedColumn column, string cause) =>
        row.Refusal(cause, Quoted.Text(HeaderOf(column).Text));

    private static double? NumberIn(ReadOnlySpan<byte> cell) =>
        NumberCell.Read(cell, Contracts.Readings.DecimalMark.Point, out var value, "%") == NumberKind.Number
        || NumberCell.Read(cell, Contracts.Readings.DecimalMark.Comma, out value, "%") == NumberKind.Number
            ? value
            : null;

    private bool IsLikeData(HeadRow row, NamedColumn? time) =>
        columns
            .Where(column => column.Key.Required)
            .All(column =>
                column.Key == time
                    ? TimeCell.LooksLikeOne(row[column.Value].Bytes)
                    : NumberIn(row[column.Value].Bytes) is not null
            );

    private int IndexOf(NamedColumn column) => columns.GetValueOrDefault(column, -1);

    private int Find(NamedColumn column, bool isTime) =>
        (header.Where(cell => cell.Is(column.Name)), header.Where(column.Matches)) switch
        {
            (_, [var first, ..]) when isTime => first,
            ([var only], _) => only,
            (_, [var only]) => only,
            _ => throw HeaderRefusal($"More than one column could be '{column.Name}'."),
        };
}
