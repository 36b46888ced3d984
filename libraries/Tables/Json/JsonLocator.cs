using System.Text;
using System.Text.Json;

namespace Ostwald.Tables.Json;

/// <summary>
/// Finds the line and column of a path such as <c>campaigns[2].start</c>, or of its nearest ancestor.
/// </summary>
internal static class JsonLocator
{
    public static (long Line, int Column) Find(byte[] utf8, string path)
    {
        var reader = new Utf8JsonReader(
            utf8,
            new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
        );
        reader.Read();
        var offset = reader.TokenStartIndex;
        var steps = path.Replace("[", ".[", StringComparison.Ordinal).Split('.', StringSplitOptions.RemoveEmptyEntries);
        foreach (var step in steps)
        {
            if (!TryEnter(ref reader, step))
            {
                break;
            }

            offset = reader.TokenStartIndex;
        }

        var before = utf8.AsSpan(0, (int)offset);
        var line = before.Count((byte)'\n') + 1;
        var column = before.Length - before.LastIndexOf((byte)'\n');
        return (line, column);
    }

    /// <summary>Moves from the start of an object or a list to the value of one member or item.</summary>
    private static bool TryEnter(ref Utf8JsonReader reader, string step)
    {
        if (reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
        {
            return false;
        }

        for (var index = 0; reader.Read(); index++)
        {
            if (reader.TokenType is JsonTokenType.EndObject or JsonTokenType.EndArray)
            {
                return false;
            }

            if (reader.TokenType == JsonTokenType.PropertyName)
            {
                if (Encoding.UTF8.GetString(reader.ValueSpan) == step)
                {
                    return reader.Read();
                }
            }
            else if (step == $"[{index}]")
            {
                return true;
            }

            reader.Skip();
        }

        return false;
    }
}
