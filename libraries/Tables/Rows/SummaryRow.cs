using Ostwald.Tables.Cells;

namespace Ostwald.Tables.Rows;

/// <summary>A report's footer holds numbers that are not readings.</summary>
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

        var firstCell = row[column];
        if (firstCell.IsEmpty || char.IsAsciiDigit((char)firstCell[0]))
        {
            return false;
        }

        var text = Header.Decode(firstCell).ToLowerInvariant();
        var words = text.Split([' ', ':', '.', '#'], StringSplitOptions.RemoveEmptyEntries);
        return words.Length > 0 && Words.Contains(words[0]);
    }

    public static string TooManyCells(int cells, int headers) =>
        $"This row has {cells} cells and the header has {headers}. "
        + "Is a decimal comma or a thousands mark missing its quotes?";
}
