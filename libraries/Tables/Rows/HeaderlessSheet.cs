using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Cells;

namespace Ostwald.Tables.Rows;

/// <summary>
/// A sheet without a header is passed over as a cover or notes. One that another sheet overflowed into has no header
/// either, and passing it over would silently lose its rows.
/// </summary>
public static class HeaderlessSheet
{
    /// <summary>Refuses a sheet without a header that starts with data, laid out as in a sheet that has one.</summary>
    /// <param name="head">The first rows of <paramref name="sheet"/>.</param>
    /// <param name="timeColumn">Where data has its time, or -1 if it needs none.</param>
    /// <param name="hasNumbers">
    /// Whether the first rows, of which there is at least one, have the data's numbers.
    /// </param>
    public static void RefuseIfData(
        Table sheet,
        IReadOnlyList<HeadRow> head,
        int timeColumn,
        Func<IReadOnlyList<HeadRow>, bool> hasNumbers
    )
    {
        if (head.Count == 0)
        {
            return;
        }

        var timeFits = timeColumn < 0 || TimeCell.LooksLikeOne(head[0][timeColumn].Bytes);
        if (timeFits && hasNumbers(head))
        {
            throw new BadInputException(
                "This sheet has rows of data and no header. "
                    + "Give it the header of the sheet that it continues, or remove it.",
                new Place(sheet.Name, 1)
            );
        }
    }
}
