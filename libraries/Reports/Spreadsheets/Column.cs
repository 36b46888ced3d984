namespace Ostwald.Reports.Spreadsheets;

/// <summary>
/// A column of a sheet's table. Only the values are kept. Ten years' formulas would fill hundreds of megabytes, so they
/// are made again as they are written.
/// </summary>
internal sealed class Column
{
    private const int FirstRow = 2;

    private readonly Sheet sheet;
    private readonly string letters;
    private readonly Func<Column, int, Entry> entry;
    private readonly double[] values;

    public Column(Sheet sheet, string header, string letters, Func<Column, int, Entry> entry)
    {
        this.sheet = sheet;
        this.letters = letters;
        this.entry = entry;
        values = new double[sheet.TableRows];
        Header = header;

        var lastRow = FirstRow + Math.Max(0, values.Length - 1);
        var reference = $"{sheet.Prefix}${letters}${FirstRow}:${letters}${lastRow}";
        Range = new Term(reference, double.NaN) { Values = values };
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = entry(this, row).Number;
        }
    }

    public string Header { get; }

    public Term Range { get; }

    /// <summary>The range in arithmetic, where a blank is 0.</summary>
    public Term Numbers => Range with { Values = Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : value) };

    /// <summary>For use on the column's own sheet.</summary>
    public Term this[int row] => new($"{letters}{FirstRow + row}", values[row]);

    public Entry EntryAt(int row) => entry(this, row);

    /// <summary>The cell above. Above the first row lies the last of <paramref name="continued"/>, or else 0.</summary>
    public Term Above(int row, Column? continued = null)
    {
        if (row > 0)
        {
            return this[row - 1];
        }

        if (continued is null)
        {
            return 0;
        }

        var last = continued[continued.values.Length - 1];
        return last with { Formula = continued.sheet.Prefix + last.Formula };
    }
}
