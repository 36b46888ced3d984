using Ostwald.Contracts.Refusals;

namespace Ostwald.Plants;

/// <summary>Ids stand in routes, stream names and file names, so they keep to what is safe in all three.</summary>
public static class Identifiers
{
    public static void Check(string id, string setting) =>
        BadInputException.Unless(
            id.Length is > 0 and <= 64
                && char.IsAsciiLetterOrDigit(id[0])
                && id.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '_' or '-'),
            setting,
            $"{Quoted.Text(id)} cannot be an id. Use up to 64 letters, digits, '.', '_' and '-', starting with a letter or digit."
        );
}
