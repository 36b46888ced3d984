namespace Ostwald.Contracts.Refusals;

/// <summary>Where in the user's input a fault lies. A column is a header in a table and a number in JSON.</summary>
public sealed record Place(string? File = null, long? Line = null, string? Column = null, string? Setting = null)
{
    public override string ToString()
    {
        string?[] parts =
        [
            File,
            Line is null ? null : $"line {Line}",
            Column is null ? null : $"column {Column}",
            string.IsNullOrEmpty(Setting) ? null : Setting.TrimStart('.'),
        ];
        return string.Join(", ", parts.Where(part => part is not null));
    }
}
