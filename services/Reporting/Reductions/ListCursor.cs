using System.Buffers.Text;
using System.Globalization;
using System.Text;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Reporting.Reductions;

/// <summary>
/// Where the next page of a listing starts. It pins the registry's version, since a restatement between two pages must
/// not put both statements in one listing.
/// </summary>
internal sealed record ListCursor(long Version, int RowsSkipped)
{
    public static ListCursor Parse(string cursor)
    {
        var text = Base64Url.IsValid(cursor) ? Encoding.ASCII.GetString(Base64Url.DecodeFromChars(cursor)) : "";
        var parts = text.Split(':');
        if (
            parts.Length == 2
            && long.TryParse(parts[0], NumberStyles.None, CultureInfo.InvariantCulture, out var version)
            && int.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out var rowsSkipped)
        )
        {
            return new ListCursor(version, rowsSkipped);
        }

        throw BadInputException.At("cursor", "This is not a cursor that this route gave.");
    }

    public string Encode() => Base64Url.EncodeToString(Encoding.ASCII.GetBytes($"{Version}:{RowsSkipped}"));
}
