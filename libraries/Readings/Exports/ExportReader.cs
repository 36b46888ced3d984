using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

/// <summary>The one reader of historians' and loggers' files, for the command and the service alike.</summary>
public static class ExportReader
{
    public const int MaxSpanYears = 50;

    /// <summary>Hands over the file's readings a part of an hour at a time, and reports on each table in it.</summary>
    public static IReadOnlyList<TableReport> Read(InputFile file, Mapping mapping, Action<BlockPart> take) =>
        Read(file, mapping, take, _ => { });

    /// <summary>Hands over a 1 for each reading that the file calls bad, by a text, a flag or a sentinel, and nothing for the others.</summary>
    public static void ReadBad(InputFile file, Mapping mapping, Action<BlockPart> take) =>
        Read(file, mapping, take, parsed => parsed.KeepOnlyBad());

    private static List<TableReport> Read(
        InputFile file,
        Mapping mapping,
        Action<BlockPart> take,
        Action<ParsedSeries> adjust
    )
    {
        var reports = new List<TableReport>();
        foreach (var sheets in TableFiles.Documents(file))
        {
            // A workbook may have a cover sheet, but some sheet must have readings.
            var detections = sheets
                .Select(sheet => (Sheet: sheet, Detection: new LayoutDetection(sheet, mapping)))
                .ToList();
            var found = detections
                .Select(one => (one.Sheet, Layout: one.Detection.Detect()))
                .Where(one => one.Layout is not null)
                .ToList();
            if (found.Count == 0 && detections.Count > 0)
            {
                throw detections.OrderBy(one => one.Detection.IsEmpty).First().Detection.NoHeader();
            }

            foreach (
                var headless in detections.Where(one =>
                    found.All(known => known.Sheet != one.Sheet)
                    && found.Any(known => one.Detection.Continues(known.Layout!))
                )
            )
            {
                throw new BadInputException(Table.Headless, new Place(headless.Sheet.Name, 1));
            }

            reports.AddRange(found.Select(one => ReadTable(one.Sheet, one.Layout!, mapping, take, adjust)));
        }

        return reports.Count > 0
            ? reports
            : throw new BadInputException("There is no table in this file.", new Place(file.Name));
    }

    private static TableReport ReadTable(
        Table table,
        ExportLayout layout,
        Mapping mapping,
        Action<BlockPart> take,
        Action<ParsedSeries> adjust
    )
    {
        var conventions = new Conventions(mapping.Readings.Time.DateOrder, mapping.Readings.DecimalMark).Survey(
            table,
            layout.LastHeaderLine,
            [.. layout.Series.Select(series => series.Time.Column).Distinct()],
            [.. layout.Series.SelectMany(series => series.Values).Select(value => value.Column).Distinct()]
        );
        var tally = new ImportTally();
        var slicers = layout.Series.Select(series => new SeriesSlicer(series, mapping, table.Name, tally)).ToList();
        foreach (
            var parser in InOrder.Map(
                table.Chunks(),
                chunk => new ChunkParser(layout, mapping.Readings, conventions).Parse(chunk),
                ahead: Math.Min(Environment.ProcessorCount, 6)
            )
        )
        {
            tally.Add(parser.Tally);
            foreach (var (slicer, parsed) in slicers.Zip(parser.Parsed))
            {
                adjust(parsed);
                slicer.Slice(parsed).ForEach(take);
                parsed.Dispose();
            }

            if (
                tally.HourStarts.Count > 0
                && tally.LastMilliseconds - tally.FirstMilliseconds > MaxSpanYears * 366 * Stamp.DayMilliseconds
            )
            {
                throw new TooLargeException(
                    $"A file may span at most {MaxSpanYears} years. Is a year mistyped?",
                    new Place(table.Name)
                );
            }
        }

        slicers.ForEach(slicer => slicer.Times.CheckOrder());
        return Report(table, layout, conventions, tally, mapping);
    }

    private static TableReport Report(
        Table table,
        ExportLayout layout,
        Conventions conventions,
        ImportTally tally,
        Mapping mapping
    )
    {
        var clock = PlantClock.For(mapping.TimeZone);
        var missing = tally.Missing();
        var readings = tally.Readings.ToDictionary(
            one => one.Key,
            one => one.Value - missing.Where(gap => gap.Channel == one.Key).Sum(gap => gap.Count)
        );
        if (missing.FirstOrDefault(gap => readings[gap.Channel] == 0 && char.IsAsciiDigit(gap.Reason[0])) is { } unread)
        {
            throw new BadInputException(
                $"No value in this column is a plain number. The first is {Quoted.Text(unread.Reason)}.",
                new Place(table.Name, unread.FirstLine, Quoted.Text(mapping.Readings.Channels[unread.Channel].Column))
            );
        }

        if (tally.Rows == 0 && tally.SkippedRows > 2)
        {
            throw new BadInputException(
                layout.Shape == ExportShape.Long
                    ? $"No row has one of the mapped tags {Quoted.List(mapping.Columns().Select(channel => mapping.Readings.Channels[channel].Column!))}."
                    : "No row below this header has a time that can be read.",
                new Place(table.Name, layout.Header.Line)
            );
        }

        var (gapCount, gaps) = tally.Gaps(clock.At);
        DateTimeOffset? At(long milliseconds) =>
            tally.HourStarts.Count == 0 ? null : clock.At(DateTimeOffset.FromUnixTimeMilliseconds(milliseconds));
        return new TableReport(
            table.Name,
            table.Encoding,
            table.Encoding == "workbook" ? null : $"{(char)table.Separator}",
            OstwaldJson.NameOf(layout.Shape),
            layout.Header.Line,
            tally.Rows,
            readings
        )
        {
            Headers = [.. layout.Header.Cells.Take(100).Select(cell => Quoted.Printable(cell.Text))],
            Channels =
            [
                .. layout
                    .Series.SelectMany(series => series.Values)
                    .Select(value => value.Channel)
                    .Where(channel => layout.Shape != ExportShape.Long || readings.ContainsKey(channel))
                    .Order(),
            ],
            DateOrder = conventions.DateOrder,
            DecimalMark = conventions.DecimalMark,
            First = At(tally.FirstMilliseconds),
            Last = At(tally.LastMilliseconds),
            SkippedRows = tally.SkippedRows,
            ShortRows = tally.ShortRows,
            Missing = missing,
            GapCount = gapCount,
            Gaps = gaps,
        };
    }
}
