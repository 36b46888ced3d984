using System.Globalization;
using Ostwald.Contracts.Json;

namespace Ostwald.Tables;

/// <summary>
/// RFC 4180. Text that a spreadsheet would run as a formula gets a leading apostrophe; numbers stay numbers.
/// </summary>
public static class Csv
{
    public static string Of(IEnumerable<string> headers, IEnumerable<IEnumerable<object?>> rows) =>
        string.Concat(rows.Prepend(headers).Select(Line));

    private static string Line(IEnumerable<object?> row) => $"{string.Join(',', row.Select(Cell))}\r\n";

    private static string Cell(object? value) =>
        value switch
        {
            string text => Quote(IsFormula(text) ? $"'{text}" : text),
            Enum named => OstwaldJson.NameOf(named),
            bool flag => flag ? "true" : "false",
            DateTimeOffset time => $"{time:yyyy-MM-dd'T'HH:mm:sszzz}",
            DateOnly date => $"{date:yyyy-MM-dd}",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    private static bool IsFormula(string text) =>
        text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..];

    private static string Quote(string text) =>
        text.Any(c => c is ',' or ';' or '"' or '\r' or '\n' or '\t')
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
}
