using System.Globalization;

namespace Ostwald.Reports.Spreadsheets;

/// <summary>
/// A formula together with its value, so that the value stored in a cell is always that of the formula beside it.
/// NaN stands for whatever is not a number: a blank, text or an error.
/// A range has <see cref="Values"/>, and works element by element.
/// </summary>
internal readonly record struct Term(string Formula, double Value, Precedence Precedence = Precedence.Atom)
{
    public double[]? Values { get; init; }

    /// <summary>The value, when it is text.</summary>
    public string? Text { get; init; }

    public static implicit operator Term(double constant) =>
        new(constant.ToString("R", CultureInfo.InvariantCulture), constant);

    public static Term operator +(Term left, Term right) => Join(left, "+", right, Precedence.Sum, (a, b) => a + b);

    public static Term operator -(Term left, Term right) => Join(left, "-", right, Precedence.Sum, (a, b) => a - b);

    public static Term operator *(Term left, Term right) => Join(left, "*", right, Precedence.Product, (a, b) => a * b);

    public static Term operator /(Term left, Term right) =>
        Join(left, "/", right, Precedence.Product, (a, b) => b == 0 ? double.NaN : a / b);

    public static Term operator <(Term left, Term right) =>
        Join(left, "<", right, Precedence.Comparison, (a, b) => a < b ? 1 : 0);

    public static Term operator >(Term left, Term right) =>
        Join(left, ">", right, Precedence.Comparison, (a, b) => a > b ? 1 : 0);

    public static Term operator <=(Term left, Term right) =>
        Join(left, "<=", right, Precedence.Comparison, (a, b) => a <= b ? 1 : 0);

    public static Term operator >=(Term left, Term right) =>
        Join(left, ">=", right, Precedence.Comparison, (a, b) => a >= b ? 1 : 0);

    /// <summary>For our own words. Users' text never enters a formula.</summary>
    public static Term OfText(string text) => new($"\"{text}\"", double.NaN) { Text = text };

    public Term Is(Term other) => Join(this, "=", other, Precedence.Comparison, (a, b) => a == b ? 1 : 0);

    public Term Squared() => Join(this, "^", 2, Precedence.Power, (a, _) => a * a);

    private static Term Join(
        Term left,
        string sign,
        Term right,
        Precedence precedence,
        Func<double, double, double> apply
    )
    {
        var formula = string.Concat(
            left.Precedence < precedence ? $"({left.Formula})" : left.Formula,
            sign,
            right.Precedence <= precedence ? $"({right.Formula})" : right.Formula
        );
        if ((left.Values ?? right.Values) is not { } range)
        {
            return new Term(formula, apply(left.Value, right.Value), precedence);
        }

        var values = new double[range.Length];
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = apply(left.Values?[index] ?? left.Value, right.Values?[index] ?? right.Value);
        }

        return new Term(formula, double.NaN, precedence) { Values = values };
    }
}

/// <summary>That of a term's outermost operator, lowest first. It decides where the term needs brackets.</summary>
internal enum Precedence
{
    Comparison,
    Sum,
    Product,
    Power,

    /// <summary>A number, a reference or a call.</summary>
    Atom,
}
