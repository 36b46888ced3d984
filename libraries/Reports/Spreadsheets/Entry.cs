namespace Ostwald.Reports.Spreadsheets;

/// <summary>What one cell holds. Text is never run as a formula, whatever it starts with.</summary>
internal readonly record struct Entry(
    Look Look,
    string? Text = null,
    double Number = double.NaN,
    string? Formula = null,
    bool IsInput = false
)
{
    public static implicit operator Entry(string? text) => new(Look.Text, text);

    public static Entry Of(Term term, Look look) => new(look, term.Text, term.Value, term.Formula);

    /// <summary>
    /// A number that the reader may change. Without one, the cell has the text <paramref name="otherwise"/>.
    /// </summary>
    public static Entry Input(double? number, Look look, string? otherwise = null) =>
        new(look, number is null ? otherwise : null, number ?? double.NaN, IsInput: true);

    public static Entry[] Headers(params string[] titles) =>
        Array.ConvertAll(titles, title => new Entry(Look.Header, title));
}

/// <summary>A cell's style and number format.</summary>
internal enum Look
{
    Text,
    Title,
    Header,
    Strong,
    Whole,
    Quantity,
    Fine,
    Factor,
    Date,
    Time,
}
