namespace Ostwald.Reports.Spreadsheets;

/// <summary>
/// Lines of single cells on the left, and beside them a table with <paramref name="tableRows"/> rows under its header.
/// </summary>
internal sealed class Sheet(string name, double[] lineWidths, int tableRows = 0)
{
    public string Name => name;

    /// <summary>What a reference to this sheet starts with.</summary>
    public string Prefix { get; } = $"'{name}'!";

    public IReadOnlyList<double> LineWidths => lineWidths;

    public int TableRows => tableRows;

    public List<Entry[]> Lines { get; } = [];

    public List<Column> Columns { get; } = [];

    /// <summary>A sheet whose lines are figures, each with its unit and clause.</summary>
    public static Sheet OfFigures(string name, string title, int tableRows = 0) =>
        new(name, [54, 16, 13, 62, 2], tableRows)
        {
            Lines = { Entry.Headers(title, "Value", "Unit", "Clause or source") },
        };

    /// <summary>A column's name: 0 is A, and 26 is AA.</summary>
    public static string Letters(int index) =>
        index < 26 ? $"{(char)('A' + index)}" : Letters((index / 26) - 1) + Letters(index % 26);

    /// <summary>Returns a reference to each cell of the new line.</summary>
    public Term[] Line(params Entry[] entries)
    {
        Lines.Add(entries);
        var references = new Term[entries.Length];
        foreach (var (index, entry) in entries.Index())
        {
            references[index] = new Term($"{Prefix}${Letters(index)}${Lines.Count}", entry.Number)
            {
                Text = entry.Text,
            };
        }

        return references;
    }

    public void Heading(string text)
    {
        Line();
        Line(new Entry(Look.Strong, text));
    }

    /// <summary>Adds a line, and returns a reference to its value.</summary>
    public Term Figure(string label, Entry value, string unit, string? clause) => Line(label, value, unit, clause)[1];

    public Term Figure(string label, Term term, Look look, string unit, string? clause) =>
        Figure(label, Entry.Of(term, look), unit, clause);

    /// <summary>A row may refer to the rows above it, through the column that it is given.</summary>
    public Column Add(string header, Look look, Func<Column, int, Term> term) =>
        Add(header, (column, row) => Entry.Of(term(column, row), look));

    public Column Add(string header, Look look, Func<int, Term> term) => Add(header, look, (_, row) => term(row));

    public Column Input(string header, Look look, Func<int, double?> number) =>
        Add(header, (_, row) => Entry.Input(number(row), look));

    public Column Add(string header, Func<Column, int, Entry> entry)
    {
        var column = new Column(this, header, Letters(lineWidths.Length + Columns.Count), entry);
        Columns.Add(column);
        return column;
    }
}
