namespace Ostwald.Contracts.Refusals;

/// <summary>Users' text inside a message: short, on one line, and with nothing that a terminal would obey.</summary>
public static class Quoted
{
    private const int MaxLength = 80;

    public static string Text(ReadOnlySpan<char> text) =>
        $"'{Printable(text.Length > MaxLength ? $"{text[..MaxLength]}…" : text.ToString())}'";

    public static string Printable(string text) => string.Create(text.Length, text, (printable, given) =>
        {
            for (var index = 0; index < given.Length; index++)
            {
                printable[index] = char.IsControl(given[index]) ? ' ' : given[index];
            }
        });

    public static string List(IEnumerable<string> texts) =>
        string.Join(", ", texts.Take(30).Select(text => Text(text)));
}
