using System.Globalization;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Reporting.Console.Settings;

/// <summary>Names with a number each, as a person types them: "Pt 90, Rh 10".</summary>
public static class NamedNumbers
{
    private static readonly char[] Separators = [' ', ',', ';', '%', ':', '='];

    public static Dictionary<string, double> Parse(string text, string field)
    {
        var numbers = new Dictionary<string, double>();
        foreach (var pair in text.Split(Separators, StringSplitOptions.RemoveEmptyEntries).Chunk(2))
        {
            var isNumber = double.TryParse(pair.ElementAtOrDefault(1), CultureInfo.InvariantCulture, out var number);
            if (!isNumber || !double.IsFinite(number) || !numbers.TryAdd(pair[0], number))
            {
                throw BadInputException.At(
                    field,
                    "Give each name once, and after it one number with no separator of thousands."
                );
            }
        }

        return numbers;
    }
}
