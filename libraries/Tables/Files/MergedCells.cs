namespace Ostwald.Tables.Files;

/// <summary>A workbook keeps a merged cell's text in its first row only. This gives it to the rows below.</summary>
internal sealed class MergedCells
{
    private readonly Dictionary<int, (string Text, int LastRow)> byColumn = [];

    public void Start(int column, string text, int lastRow) => byColumn[column] = (text, lastRow);

    public void Fill(int row, List<string> cells)
    {
        foreach (var (column, merged) in byColumn.Where(one => row <= one.Value.LastRow))
        {
            cells.AddRange(Enumerable.Repeat("", Math.Max(0, column + 1 - cells.Count)));
            cells[column] = merged.Text;
        }
    }
}
