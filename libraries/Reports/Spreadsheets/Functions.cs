using Ostwald.Plants.Numbers;

namespace Ostwald.Reports.Spreadsheets;

/// <summary>
/// Functions that Excel 2007 and LibreOffice both have. As there, an aggregate passes over cells that hold no number.
/// </summary>
internal static class Functions
{
    public static Term Undefined { get; } = Term.OfText("undefined");

    public static Term Blank { get; } = Term.OfText("");

    public static Term If(Term condition, Term then, Term otherwise)
    {
        var chosen = condition.Value != 0 ? then : otherwise;
        return chosen with
        {
            Formula = $"IF({condition.Formula},{then.Formula},{otherwise.Formula})",
            Precedence = Precedence.Atom,
        };
    }

    public static Term IfError(Term term, Term otherwise)
    {
        var chosen = double.IsNaN(term.Value) ? otherwise : term;
        return chosen with { Formula = $"IFERROR({term.Formula},{otherwise.Formula})", Precedence = Precedence.Atom };
    }

    public static Term OrUndefined(this Term term) => IfError(term, Undefined);

    public static Term IsNumber(Term cell) => Call("ISNUMBER", double.IsNaN(cell.Value) ? 0 : 1, cell);

    public static Term And(params Term[] conditions) =>
        Call("AND", Array.TrueForAll(conditions, condition => condition.Value != 0) ? 1 : 0, conditions);

    public static Term Abs(Term term) => Call("ABS", Math.Abs(term.Value), term);

    public static Term Sqrt(Term term) => Call("SQRT", Math.Sqrt(term.Value), term);

    public static Term Count(params Term[] cells) => Call("COUNT", Numbers(cells).Count(), cells);

    public static Term Sum(params Term[] cells) => Call("SUM", Numbers(cells).Sum(), cells);

    public static Term Min(params Term[] cells) => Call("MIN", Numbers(cells).DefaultIfEmpty().Min(), cells);

    public static Term Max(params Term[] cells) => Call("MAX", Numbers(cells).DefaultIfEmpty().Max(), cells);

    /// <summary>Halves go away from zero.</summary>
    public static Term Round(Term term, int decimals)
    {
        var value =
            Math.Abs(term.Value) < 1e15
                ? (double)Math.Round((decimal)term.Value, decimals, MidpointRounding.AwayFromZero)
                : term.Value;
        return Call("ROUND", value, term, decimals);
    }

    public static Term StandardDeviation(Term range)
    {
        var numbers = Numbers([range]).ToList();
        return Call("STDEV", numbers.Count > 1 ? Sample.StandardDeviation(numbers) : double.NaN, range);
    }

    public static Term Percentile(Term range, double share) =>
        Call("PERCENTILE", Sample.Percentile(Numbers([range]), share), range, share);

    public static Term SumProduct(Term range) => Call("SUMPRODUCT", range.Values!.Sum(), range);

    public static Term SumIf(Term keys, Term key, Term range)
    {
        var matching = range.Values!.Where((value, index) => keys.Values![index] == key.Value && !double.IsNaN(value));
        return Call("SUMIF", matching.Sum(), keys, key, range);
    }

    /// <summary>The value beside the last of the ascending keys that is not above <paramref name="key"/>.</summary>
    public static Term Lookup(Term key, Term keys, Term range)
    {
        // A binary search for the first key that is above.
        var low = 0;
        var high = keys.Values!.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (keys.Values[middle] <= key.Value)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return Call("LOOKUP", low == 0 ? double.NaN : range.Values![low - 1], key, keys, range);
    }

    public static Term Year(Term time) => Call("YEAR", DateTime.FromOADate(time.Value).Year, time);

    public static Term Month(Term time) => Call("MONTH", DateTime.FromOADate(time.Value).Month, time);

    public static Term MonthsAfter(Term date, Term months) =>
        Call("EDATE", DateTime.FromOADate(date.Value).AddMonths((int)months.Value).ToOADate(), date, months);

    private static IEnumerable<double> Numbers(Term[] cells) =>
        cells.SelectMany(cell => cell.Values ?? [cell.Value]).Where(value => !double.IsNaN(value));

    private static Term Call(string name, double value, params Term[] arguments) =>
        new($"{name}({string.Join(',', Array.ConvertAll(arguments, argument => argument.Formula))})", value);
}
