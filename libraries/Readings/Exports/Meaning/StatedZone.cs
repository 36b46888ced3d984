using System.Text.RegularExpressions;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;
using Ostwald.Tables.Cells;

namespace Ostwald.Readings.Exports.Meaning;

/// <summary>
/// The zone that a file's header gives its timestamps. Like an offset in a cell, it wins over readings.time.zone.
/// </summary>
/// <param name="IsFixed">
/// False if the name may be meant loosely, as CET often is for summer time too. The offset must then be the logger's.
/// </param>
internal sealed partial record StatedZone(string Text, string? ZoneId, int? OffsetSeconds, bool IsFixed)
{
    private const int MaxOffsetSeconds = 14 * 3600;

    /// <summary>The layout, with what the header, the labels below it, a title or a column says of the zone.</summary>
    public static ExportLayout Find(ExportHead head, ExportLayout layout, Mapping mapping)
    {
        var timeColumns = layout
            .Series.SelectMany(series => new[] { series.Time.Column, series.Time.ClockColumn })
            .Distinct();
        var labels = head.LabelsBelow(layout.Titles)
            .Append(layout.Titles)
            .SelectMany(_ => timeColumns, (row, column) => row[column].Text);
        var titles = head.Above(layout.Header)
            .Select(row => string.Join(' ', row.Cells.Select(cell => cell.Text)))
            .Where(title => SpeaksOfZone().IsMatch(title))
            .ToList();
        var zoneColumn = ZoneColumnOf(head, layout, mapping.Readings);
        var firstEntry = head.SampleBelow(layout.Titles)
            .Select(row => row[zoneColumn].Text)
            .FirstOrDefault(PlantClock.IsZone);
        var named = firstEntry?.Contains('/', StringComparison.Ordinal) == true ? firstEntry : null;

        var texts = labels.Concat(titles).Append(named ?? "").ToList();
        var unknown = titles
            .Concat(labels.Where(label => NamesOtherTime().IsMatch(label)))
            .FirstOrDefault(text => In(text) is null && !text.Contains("local", StringComparison.OrdinalIgnoreCase));
        if (unknown is not null && mapping.Readings.Time.Zone is null)
        {
            throw head.Refusal(NotKnown(unknown), layout.Header.Line);
        }

        var stated = texts.Select(In).OfType<string>().Distinct().ToList();
        var zones = stated.ConvertAll(text => Parse(text, texts.Exists(NamesCities().IsMatch), head, layout, mapping));
        if (
            zones.DistinctBy(zone => (zone.ZoneId, zone.OffsetSeconds)).Count() > 1
            && mapping.Readings.Time.Zone is null
        )
        {
            throw head.Refusal(
                $"This file gives its times in {Quoted.List(stated)}. Set readings.time.zone to the right one.",
                layout.Header.Line
            );
        }

        var isClear = zones.DistinctBy(zone => (zone.ZoneId, zone.OffsetSeconds)).Count() == 1;
        return layout with { Zone = isClear ? zones[0] : null, ZoneColumn = named is null ? zoneColumn : -1 };
    }

    /// <summary>
    /// Why a line below the header cannot be passed over, or null if it says nothing new of the zone.
    /// </summary>
    public static string? QuestionOfFooter(string line, ExportLayout layout, ReadingsLayout settings)
    {
        var isNew = SpeaksOfZone().IsMatch(line) && (In(line) is not { } zone || zone != layout.Zone?.Text);
        return isNew && settings.Time.Zone is null ? NotKnown(line) : null;
    }

    /// <summary>The part of a text that names a zone or an offset.</summary>
    public static string? In(string text)
    {
        var found = Named().Matches(text).Select(match => match.Value);
        return
            found.FirstOrDefault(name => !IsAbbreviation(name) || name.Split('/').All(ZoneNames.IsKnown)) is { } first
            && (!first.Contains('/', StringComparison.Ordinal) || IsAbbreviation(first) || PlantClock.IsZone(first))
            ? first
            : null;
    }

    public static string KeyWithoutZone(string header)
    {
        // Most headers are too plain to hold one, and are spared the search.
        var mayHaveZone =
            header.Contains("utc", StringComparison.OrdinalIgnoreCase)
            || header.Contains("gmt", StringComparison.OrdinalIgnoreCase)
            || (header.Count(char.IsAsciiLetterUpper) > 3 && header.Any(char.IsAsciiLetterLower));
        var zone = mayHaveZone ? In(header) : null;
        return Header.KeyOf(zone is null ? header : header.Replace(zone, "", StringComparison.Ordinal));
    }

    /// <summary>Of UTC, an offset or an abbreviation. Null for anything else.</summary>
    public static int? OffsetSecondsOf(string text, IReadOnlyList<int> homeOffsetsSeconds)
    {
        if (Offset().Match(text) is not { Success: true, Length: > 0 } found)
        {
            return ZoneNames.OffsetSeconds(text, homeOffsetsSeconds);
        }

        int Number(string group) => found.Groups[group].Success ? int.Parse(found.Groups[group].Value) : 0;
        var seconds = (Number("hours") * 3600) + (Number("minutes") * 60);
        return seconds > MaxOffsetSeconds ? null : seconds * (found.Groups["sign"].Value is "-" or "−" ? -1 : 1);
    }

    public BadInputException Question(Stamp stamp, PlantClock logger, Place place) =>
        new(
            $"The header gives times in {Quoted.Text(Text)}, which is not the offset of {logger.Zone} "
                + $"at {stamp.ToPlantTime()}. "
                + "Set readings.time.zone: to that zone if the logger follows summer time, "
                + "and otherwise to a fixed one, such as Etc/GMT-1 for UTC+1.",
            place
        );

    private static string NotKnown(string text) =>
        $"{Quoted.Text(text.Trim())} says which zone the times are in. Set readings.time.zone to "
        + "it, as Europe/Warsaw or UTC.";

    private static bool IsAbbreviation(string name) =>
        name.All(c => char.IsAsciiLetterUpper(c) || c == '/') && name is not ("UTC" or "GMT");

    private static StatedZone Parse(
        string text,
        bool namesCities,
        ExportHead head,
        ExportLayout layout,
        Mapping mapping
    )
    {
        if (!IsAbbreviation(text) && text.Contains('/', StringComparison.Ordinal))
        {
            return new StatedZone(text, ZoneId: text, OffsetSeconds: null, IsFixed: false);
        }

        var statedZone = mapping.Readings.Time.Zone;
        var home = PlantClock.For(statedZone ?? mapping.TimeZone).UsualOffsetsSeconds;
        var offsets = text.Split('/').Select(name => OffsetSecondsOf(name, home)).ToList();
        var isLoose = IsAbbreviation(text) || text == "GMT" || namesCities;
        var isHome = offsets[0] is { } first && home.Contains(first);
        if (isLoose && isHome)
        {
            // "CET/CEST" says that the clock follows summer time, and a stated zone says whether it does.
            var isSettled = offsets.Count > 1 || statedZone is not null;
            return new StatedZone(text, ZoneId: null, isSettled ? null : offsets[0], IsFixed: false);
        }

        if (offsets is not [{ } offset] || namesCities)
        {
            throw head.Refusal(
                $"The header gives times in {Quoted.Text(text)}. Set readings.time.zone to that zone's "
                    + "name, such as Europe/Warsaw.",
                layout.Header.Line
            );
        }

        return new StatedZone(text, ZoneId: null, offset, IsFixed: true);
    }

    private static int ZoneColumnOf(ExportHead head, ExportLayout layout, ReadingsLayout settings)
    {
        bool HoldsZones(int column)
        {
            var entries = head.SampleBelow(layout.Titles)
                .Select(row => row[column].Text)
                .Where(entry => entry.Length > 0)
                .ToList();
            var isNamed = layout.Titles[column].Key is "timezone" or "tz" or "utcoffset" or "gmtoffset" or "zeitzone";
            var mayBeNamed = layout.Titles[column].Key is "" or "zone" or "offset";
            return entries.Count > 0 && (isNamed || (mayBeNamed && entries.TrueForAll(entry => In(entry) == entry)));
        }

        var columns = Enumerable
            .Range(0, layout.Width)
            .Where(column => settings.IgnoredColumns?.Any(layout.Titles[column].Is) != true);
        return columns.FirstOrDefault(HoldsZones, -1);
    }

    [GeneratedRegex(
        """
            (?i:(?<![a-z])(UTC|GMT)(?![\ _]?offset))(\s*[-+−]\s*\d\d?(:?\d\d)?)?(?![A-Za-z])
            | (?<=[a-z])(UTC|Utc)(?![a-z])
            | (?<![\d\w])[-+]\d\d:\d\d(?!\d)
            | \b(Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|US|Etc)(/[A-Za-z_]+([-+]\d+)?)+
            | (?<![A-Za-z])[A-Z]{3,4}(/[A-Z]{3,4})?(?![A-Za-z])
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant
    )]
    private static partial Regex Named();

    [GeneratedRegex(
        @"^(UTC|GMT|Z)?\s*((?<sign>[-+−])\s*(?<hours>[0-9]{1,2}?)(:?(?<minutes>[0-5][0-9]))?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Offset();

    [GeneratedRegex(
        @"time[ _]?zone|(utc|gmt)[ _]?offset|时区|タイムゾーン|zeitzone|strefa czas|"
            + @"fuseau|\btz\b|times?(tamps?)? (are |is )?(given )?in\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SpeaksOfZone();

    [GeneratedRegex(
        @"(standard|daylight) time|\bLST\b|(normal|winter|sommer)zeit|北京时间|日本時間|한국 ?시간|标准时|標準時",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NamesOtherTime();

    // Windows names a zone by its winter offset: (UTC+01:00) Sarajevo, Skopje, Warsaw.
    [GeneratedRegex(@"\((UTC|GMT)[-+]\d\d:\d\d\) \p{Lu}\p{Ll}")]
    private static partial Regex NamesCities();
}
