using Ostwald.Tables.Cells;

namespace Ostwald.Tables.Rows;

/// <summary>A report's footer holds numbers that are no readings.</summary>
public static class SummaryRow
{
    private static readonly string[] Words =
    [
        "total",
        "totals",
        "subtotal",
        "grand",
        "sum",
        "average",
        "averages",
        "avg",
        "mean",
        "median",
        "min",
        "minimum",
        "max",
        "maximum",
        "count",
        "stdev",
        "std",
        "rows",
        "records",
        "summe",
        "gesamt",
        "mittelwert",
        "suma",
        "razem",
        "średnia",
        "moyenne",
        "promedio",
    ];

    public static bool Is(RowReader row)
    {
        var column = 0;
        while (column < row.Count && row[column].IsEmpty)
        {
            column++;
        }

        return row[column] is [not (>= (byte)'0' and <= (byte)'9'), ..]
            && Header
                .Decode(row[column])
                .ToLowerInvariant()
                .Split([' ', ':', '.', '#'], StringSplitOptions.RemoveEmptyEntries)
                is [var first, ..]
            && Words.Contains(first);
    }

    public static string TooManyCells(int cells, int headers) =>
        $"This row has {cells} cells and the header has {headers}. Is a decimal comma or a thousands mark missing its quotes?";
}
