using System.Globalization;

namespace Ostwald.Reports.Spreadsheets;

/// <summary>
/// A formula together with its value, so that the value stored in a cell is always that of the formula beside it.
/// NaN stands for whatever is not a number: a blank, text or an error. A range has <see cref="Values"/>, and works element by element.
/// </summary>
internal readonly record struct Term(string Formula, double Value, Binding Binding = Binding.Whole)
{
    public double[]? Values { get; init; }

    /// <summary>The value, when it is text.</summary>
    public string? Words { get; init; }

    public static implicit operator Term(double constant) =>
        new(constant.ToString("R", CultureInfo.InvariantCulture), constant);

    public static Term operator +(Term left, Term right) => Join(left, "+", right, Binding.Sum, (a, b) => a + b);

    public static Term operator -(Term left, Term right) => Join(left, "-", right, Binding.Sum, (a, b) => a - b);

    public static Term operator *(Term left, Term right) => Join(left, "*", right, Binding.Product, (a, b) => a * b);

    public static Term operator /(Term left, Term right) =>
        Join(left, "/", right, Binding.Product, (a, b) => b == 0 ? double.NaN : a / b);

    public static Term operator <(Term left, Term right) =>
        Join(left, "<", right, Binding.Comparison, (a, b) => a < b ? 1 : 0);

    public static Term operator >(Term left, Term right) =>
        Join(left, ">", right, Binding.Comparison, (a, b) => a > b ? 1 : 0);

    public static Term operator <=(Term left, Term right) =>
        Join(left, "<=", right, Binding.Comparison, (a, b) => a <= b ? 1 : 0);

    public static Term operator >=(Term left, Term right) =>
        Join(left, ">=", right, Binding.Comparison, (a, b) => a >= b ? 1 : 0);

    /// <summary>For our own words. Users' text never enters a formula.</summary>
    public static Term Say(string words) => new($"\"{words}\"", double.NaN) { Words = words };

    public Term Is(Term other) => Join(this, "=", other, Binding.Comparison, (a, b) => a == b ? 1 : 0);

    public Term Squared() => Join(this, "^", 2, Binding.Power, (a, _) => a * a);

    private static Term Join(Term left, string sign, Term right, Binding binding, Func<double, double, double> apply)
    {
        var formula = string.Concat(
            left.Binding < binding ? $"({left.Formula})" : left.Formula,
            sign,
            right.Binding <= binding ? $"({right.Formula})" : right.Formula
        );
        if ((left.Values ?? right.Values) is not { } range)
        {
            return new Term(formula, apply(left.Value, right.Value), binding);
        }

        var values = new double[range.Length];
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = apply(left.Values?[index] ?? left.Value, right.Values?[index] ?? right.Value);
        }

        return new Term(formula, double.NaN, binding) { Values = values };
    }
}

/// <summary>How tightly a term holds together, which decides where it needs brackets.</summary>
internal enum Binding
{
    Comparison,
    Sum,
    Product,
    Power,
    Whole,
}
