using System.Text.Json;

namespace Ostwald.Tables.Json;

/// <summary>Finds the line and column of a path such as <c>campaigns[2].start</c>, or of its nearest ancestor.</summary>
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
        foreach (
            var step in path.Replace("[", ".[", StringComparison.Ordinal)
                .Split('.', StringSplitOptions.RemoveEmptyEntries)
        )
        {
            if (!Enter(ref reader, step))
            {
                break;
            }

            offset = reader.TokenStartIndex;
        }

        var before = utf8.AsSpan(0, (int)offset);
        return (before.Count((byte)'\n') + 1, before.Length - before.LastIndexOf((byte)'\n'));
    }

    private static bool Enter(ref Utf8JsonReader reader, string step)
    {
        if (reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
        {
            return false;
        }

        for (
            var index = 0;
            reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray);
            index++
        )
        {
            var isMember = reader.TokenType == JsonTokenType.PropertyName;
            if (isMember ? System.Text.Encoding.UTF8.GetString(reader.ValueSpan) == step : step == $"[{index}]")
            {
                return !isMember || reader.Read();
            }

            reader.Skip();
        }

        return false;
    }
}
