using System.Text;
using Ostwald.Contracts.Readings;
using Ostwald.Tables.Cells;

namespace Ostwald.Readings.Exports.Meaning;

/// <summary>How a column's entries say good or bad.</summary>
internal enum FlagCode
{
    /// <summary>Good and Bad.</summary>
    Words,

    /// <summary>192 and 0.</summary>
    Opc,

    /// <summary>A blank and a letter.</summary>
    Letters,
}

/// <summary>Recognises flags by their values, and works out which entries are good.</summary>
internal static class FlagColumns
{
    private const double NearlyAll = 0.9;

    // Where the same entries are good in one system and bad in another, a majority of bad ones is doubt enough.
    private const double Most = 0.5;

    /// <summary>As versions 1 and 2 of the reader take the one column that a header names.</summary>
    public static FlagColumn[] ByHeader(ValueColumn value, ExportLayout layout, ReadingsLayout settings)
    {
        var title = layout.Header[value.QualityColumn];
        return value.QualityColumn < 0
            ? []
            :
            [
                new FlagColumn(value.QualityColumn, entry =>
                    QualityCodes.IsGood(entry.Text, title, settings.GoodQuality)
                ),
            ];
    }

    public static bool IsLetter(string entry) => entry.Length is 1 or 2 && !entry.Any(char.IsAsciiDigit);

    /// <summary>Null if its entries alone do not show that it holds flags.</summary>
    public static FlagCode? CodeOf(ColumnProfile profile)
    {
        var filled = profile.Texts.Where(text => text.Length > 0).ToList();
        if (profile.HasManyEntries || filled.Count == 0)
        {
            return null;
        }

        if (filled.Exists(QualityCodes.StartsWithVerdict))
        {
            return FlagCode.Words;
        }

        if (filled.TrueForAll(QualityCodes.IsOpcCode) && filled.Exists(QualityCodes.IsGoodOpcCode))
        {
            return FlagCode.Opc;
        }

        var hasBlank = profile.Texts.Contains("");
        return hasBlank && profile.VariesAtLine is not null && filled.TrueForAll(IsLetter) ? FlagCode.Letters : null;
    }

    /// <param name="isStated">Whether the mapping names the column.</param>
    /// <param name="isOnlyOne">Whether its readings have no other column of flags.</param>
    public static FlagColumn Of(
        ColumnProfile profile,
        Header title,
        ReadingsLayout settings,
        bool isStated,
        bool isOnlyOne
    )
    {
        if (
            isStated
            && settings.LowestGoodQuality is { } lowest
            && profile.Entries.Any(entry => entry.Number is not null)
        )
        {
            return new FlagColumn(profile.Column, entry => IsAtLeast(entry, lowest));
        }

        if (
            settings.GoodQuality is { } good
            && (isStated || isOnlyOne || profile.Entries.Any(entry => IsListed(entry.Cell, good)))
        )
        {
            return ByList(profile, good);
        }

        var code = CodeOf(profile);
        var isTwoWay =
            code == FlagCode.Letters || (code is null && profile.Texts.All(text => !QualityCodes.IsBadWord(text)));
        bool? IsGood(Header entry) =>
            code switch
            {
                FlagCode.Opc => entry.Text is "" || QualityCodes.IsGoodOpcCode(entry.Text),
                FlagCode.Letters => entry.Text is "",
                _ => QualityCodes.IsGood(entry.Text, title, statedGood: null),
            };
        return new FlagColumn(profile.Column, IsGood, isTwoWay ? Most : NearlyAll);
    }

    private static bool IsListed(Header entry, IReadOnlyList<string> good) =>
        good.Any(listed =>
            listed.Equals(entry.Text, StringComparison.OrdinalIgnoreCase)
            || (!Ascii.IsValid(listed) && entry.Is(listed))
        );

    private static bool? IsAtLeast(Header entry, double lowest)
    {
        var digits = MarkedNumber.DigitsOf(entry.Bytes);
        var isNumber = NumberCell.Read(digits, null, out var number) == NumberKind.Number;
        return isNumber ? number >= lowest
            : entry.Text is "" ? true
            : null;
    }

    private static FlagColumn ByList(ColumnProfile profile, IReadOnlyList<string> good)
    {
        // A blank flags nothing, unless the good readings are the ones with a letter.
        var blankRows = profile.Entries.Where(entry => entry.Cell.Text is "").Sum(entry => entry.Rows);
        var letterRows = profile
            .Entries.Where(entry => IsLetter(entry.Cell.Text) && IsListed(entry.Cell, good))
            .Sum(entry => entry.Rows);
        var isBlankGood = good.Contains("") || CodeOf(profile) != FlagCode.Letters || blankRows > letterRows;

        // The list is in doubt only if it fits no entry of this file.
        var fits =
            profile.Entries.Any(entry => IsListed(entry.Cell, good))
            || profile.Texts.All(text =>
                text is "" || QualityCodes.IsBadWord(text) || (text is "0" && good.Contains("192"))
            );
        return new FlagColumn(
            profile.Column,
            entry => entry.Text is "" ? isBlankGood : IsListed(entry, good),
            fits ? 1 : NearlyAll
        );
    }
}
