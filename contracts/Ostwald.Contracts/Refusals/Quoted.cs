namespace Ostwald.Contracts.Refusals;

/// <summary>Users' text inside a message: short, on one line, and with nothing that a terminal would obey.</summary>
public static class Quoted
{
    private const int MaxLength = 80;
    private const int MaxListed = 30;

    public static string Text(ReadOnlySpan<char> text)
    {
        var shortened = text.Length > MaxLength ? $"{text[..MaxLength]}…" : text.ToString();
        return $"'{Printable(shortened)}'";
    }

    public static string Printable(string text) => string.Create(text.Length, text, CopyWithoutControlCharacters);

    public static string List(IEnumerable<string> texts) =>
        string.Join(", ", texts.Take(MaxListed).Select(text => Text(text)));

    private static void CopyWithoutControlCharacters(Span<char> printable, string text)
    {
        for (var index = 0; index < text.Length; index++)
        {
            printable[index] = char.IsControl(text[index]) ? ' ' : text[index];
        }
    }
}
