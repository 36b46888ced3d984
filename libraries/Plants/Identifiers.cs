using Ostwald.Contracts.Refusals;

namespace Ostwald.Plants;

/// <summary>Ids appear in routes, stream names and file names, so they keep to what is safe in all three.</summary>
public static class Identifiers
{
    private const int MaxLength = 64;

    public static void Check(string id, string setting) =>
        BadInputException.Unless(
            id.Length is > 0 and <= MaxLength && char.IsAsciiLetterOrDigit(id[0]) && id.All(IsAllowed),
            setting,
            $"{Quoted.Text(id)} cannot be an id. Use up to {MaxLength} letters, digits, '.', '_' and '-', "
                + "starting with a letter or digit."
        );

    private static bool IsAllowed(char character) =>
        char.IsAsciiLetterOrDigit(character) || character is '.' or '_' or '-';
}
