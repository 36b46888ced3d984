using Ostwald.Contracts.Readings;
using Ostwald.Tables.Files;
using Ostwald.Tables.Rows;

namespace Ostwald.Tables.Cells;

/// <summary>Gathers what a table's rows show of its date order and decimal mark, where these are not stated.</summary>
internal sealed class ConventionSurvey(
    Conventions stated,
    ReaderVersion reader,
    IReadOnlyList<int> timeColumns,
    IReadOnlyList<int> numberColumns,
    int clockColumn
)
{
    // After this many rows without an ambiguous cell, the question is left open.
    private const int DateRowsWithoutDoubt = 20;
    private const int NumberRowsWithoutDoubt = 5000;

    private readonly YearSurvey years = new();
    private readonly HourNumberSurvey hourNumbers = new();
    private int rows;

    private DateOrder? order = stated.DateOrder;
    private bool orderInDoubt;
    private bool sawDottedDate;

    private DecimalMark? mark = stated.DecimalMark;
    private bool markInDoubt;
    private bool sawUnclearPoint;
    private bool sawUnclearComma;

    public bool HasSeenEnough => IsOrderSettled && IsMarkSettled && AreOtherFormsSettled;

    private bool AreOtherFormsSettled =>
        !reader.ChecksMeaning || (rows > DateRowsWithoutDoubt && !years.IsInDoubt && !hourNumbers.IsInDoubt);

    private bool IsOrderSettled => order is not null || (!orderInDoubt && rows > DateRowsWithoutDoubt);

    private bool IsMarkSettled => mark is not null || (!markInDoubt && rows > NumberRowsWithoutDoubt);

    public void Add(RowReader row)
    {
        if (order is null)
        {
            AddDates(row);
        }

        if (mark is null)
        {
            AddNumbers(row);
        }

        if (reader.ChecksMeaning && !AreOtherFormsSettled)
        {
            AddOtherForms(row);
        }

        rows++;
    }

    public Conventions Conclude(byte separator) =>
        stated with
        {
            DateOrder = years.Conclude() ?? order ?? ImpliedOrder(),
            DecimalMark = mark ?? ImpliedMark(separator),
            TenDigitsAreHours = hourNumbers.TenDigitsAreHours,
            HoursCountFromOne = hourNumbers.CountFromOne,
        };

    private ReadOnlySpan<byte> TimeIn(RowReader row, int column) =>
        reader.ReadsMoreForms ? TimeWords.Standard(row[column], stated.HomeOffsetsSeconds) : row[column];

    private void AddOtherForms(RowReader row)
    {
        if (timeColumns is not [var column, ..])
        {
            return;
        }

        hourNumbers.Add(row[column], row[clockColumn]);
        if (stated.DateOrder is null)
        {
            years.Add(TimeIn(row, column), row);
        }
    }

    private void AddDates(RowReader row)
    {
        foreach (var column in timeColumns)
        {
            var evidence = DateText.Evidence(TimeIn(row, column));
            order ??= evidence.Order;
            orderInDoubt |= evidence.InDoubt;
            sawDottedDate |= evidence.Dotted;
        }
    }

    private void AddNumbers(RowReader row)
    {
        foreach (var column in numberColumns)
        {
            var cell = reader.ChecksMeaning ? MarkedNumber.DigitsOf(row[column]) : row[column];
            mark ??= NumberCell.Evidence(cell);
            if (NumberCell.Read(cell, null, out _) == NumberKind.Unclear)
            {
                markInDoubt = true;
                sawUnclearPoint |= cell.Contains((byte)'.');
                sawUnclearComma |= cell.Contains((byte)',');
            }
        }
    }

    // No country puts the month first between dots.
    private DateOrder? ImpliedOrder() => sawDottedDate ? DateOrder.DayFirst : null;

    // The separator tells which mark the writer's locale keeps for decimals.
    private DecimalMark? ImpliedMark(byte separator) =>
        (char)separator switch
        {
            ',' when !sawUnclearComma => DecimalMark.Point,
            ';' when sawUnclearComma && !sawUnclearPoint => DecimalMark.Comma,
            _ => null,
        };
}
