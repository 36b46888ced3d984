using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Tables.Json;

/// <summary>Reads JSON that a person wrote, so that every refusal names its file, line, column and setting.</summary>
public static class UserJson
{
    public const int MaxBytes = 16 * 1024 * 1024;

    private const int WesternCodePage = 1252;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public static T Read<T>(byte[] content, string file) => Read<T, T>(content, file, value => value);

    /// <summary>A refusal from <paramref name="use"/> that names a setting is given that setting's line.</summary>
    public static TResult Read<T, TResult>(byte[] content, string file, Func<T, TResult> use)
    {
        if (content.Length > MaxBytes)
        {
            throw new TooLargeException($"JSON may be at most {MaxBytes >> 20} MiB.", new Place(file));
        }

        var utf8 = ToUtf8(content, file);
        try
        {
            using var document = JsonDocument.Parse(utf8, Lenient);
            return use((T)JsonBinder.Bind(document.RootElement, typeof(T)));
        }
        catch (JsonException fault)
        {
            var cause = fault.Message.Split(" LineNumber:")[0];
            throw new BadInputException(
                $"This is not valid JSON. {Quoted.Printable(cause)}",
                new Place(file, fault.LineNumber + 1, $"{fault.BytePositionInLine + 1}")
            );
        }
        catch (BadInputException refusal) when (refusal.Place.File is null)
        {
            var (line, column) = JsonLocator.Find(utf8, refusal.Place.Setting ?? "");
            refusal.Place = refusal.Place with { File = file, Line = line, Column = $"{column}" };
            throw;
        }
    }

    private static byte[] ToUtf8(byte[] content, string file) =>
        content switch
        {
            [0xEF, 0xBB, 0xBF, ..] => ToUtf8(content[3..], file),
            [0xFF, 0xFE, ..] => Encoding.Convert(Encoding.Unicode, Encoding.UTF8, content[2..]),
            [0xFE, 0xFF, ..] => Encoding.Convert(Encoding.BigEndianUnicode, Encoding.UTF8, content[2..]),
            [not 0, 0, ..] => Encoding.Convert(Encoding.Unicode, Encoding.UTF8, content),
            [0, not 0, ..] => Encoding.Convert(Encoding.BigEndianUnicode, Encoding.UTF8, content),
            _ when Utf8.IsValid(content) => content,
            _ => FromCodePage(content, file),
        };

    // Only names can suffer from the wrong Windows code page, and a wrong column name is refused later.
    private static byte[] FromCodePage(byte[] content, string file)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage);
        if (encoding is null)
        {
            throw new BadInputException("Save this file as UTF-8.", new Place(file));
        }

        return Encoding.Convert(encoding, Encoding.UTF8, content);
    }
}
