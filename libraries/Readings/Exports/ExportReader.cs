using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Exports.Meaning;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

/// <summary>The one reader of historians' and loggers' files, for the command and the service alike.</summary>
public static class ExportReader
{
    public const int MaxSpanYears = 50;

    private const long MaxSpanMilliseconds = MaxSpanYears * 366 * Stamp.DayMilliseconds;
    private const int MaxChunksAhead = 6;

    /// <summary>Hands over the file's readings a part of an hour at a time, and reports on each table in it.</summary>
    public static IReadOnlyList<TableReport> Read(InputFile file, Mapping mapping, Action<BlockPart> take) =>
        Read(file, mapping, take, onlyBad: false);

    /// <summary>
    /// Hands over a 1 for each reading that the file calls bad, by a text, a flag or a sentinel, and nothing for the
    /// others.
    /// </summary>
    public static void ReadBad(InputFile file, Mapping mapping, Action<BlockPart> take) =>
        Read(file, mapping, take, onlyBad: true);

    private static List<TableReport> Read(InputFile file, Mapping mapping, Action<BlockPart> take, bool onlyBad)
    {
        var reports = new List<TableReport>();
        var limit = new HourlyLimit(mapping);
        void TakeWithinLimit(BlockPart part)
        {
            limit.Count(part);
            take(part);
        }

        foreach (var sheets in TableFiles.Documents(file, fillsMergedCells: true))
        {
            foreach (var (sheet, layout) in SheetsWithReadings(sheets, mapping, file.Reader))
            {
                reports.Add(
                    ReadTable(sheet, layout, mapping, file, file.Reader.ChecksMeaning ? TakeWithinLimit : take, onlyBad)
                );
            }
        }

        if (reports.Count == 0)
        {
            throw new BadInputException("There is no table in this file.", new Place(file.Name));
        }

        return reports;
    }

    // A workbook may have a cover sheet, but some sheet must have readings.
    private static List<(Table Sheet, ExportLayout Layout)> SheetsWithReadings(
        IReadOnlyList<Table> sheets,
        Mapping mapping,
        ReaderVersion reader
    )
    {
        var detections = sheets.Select(sheet => new LayoutDetection(sheet, mapping)).ToList();
        var found = new List<(Table Sheet, ExportLayout Layout)>();
        var withoutHeader = new List<LayoutDetection>();
        foreach (var (sheet, detection) in sheets.Zip(detections))
        {
            if (detection.Detect() is { } layout)
            {
                found.Add((sheet, layout));
            }
            else
            {
                withoutHeader.Add(detection);
            }
        }

        if (found.Count == 0 && withoutHeader.Count > 0)
        {
            var reported = withoutHeader.Find(detection => !detection.IsEmpty) ?? withoutHeader[0];
            throw reported.NoHeader();
        }

        foreach (var detection in withoutHeader)
        {
            foreach (var (_, layout) in found)
            {
                detection.RefuseIfContinues(layout, reader);
            }
        }

        return found;
    }

    private static TableReport ReadTable(
        Table table,
        ExportLayout layout,
        Mapping mapping,
        InputFile file,
        Action<BlockPart> take,
        bool onlyBad
    )
    {
        CheckHasValues(table, layout);
        mapping = WithMarksOfHeader(mapping, layout);
        var loggerClock = PlantClock.For(layout.Zone?.ZoneId ?? mapping.Readings.Time.Zone ?? mapping.TimeZone);
        var conventions = ConventionsOf(table, layout, mapping.Readings, loggerClock);
        ChunkParser Parse(Chunk chunk) => new ChunkParser(layout, mapping, conventions, file.Reader).Parse(chunk);

        var tally = new ImportTally();
        SeriesSlicer SlicerOf(Series series, int index)
        {
            var looksAhead = file.Reader.ReadsMoreForms && layout.Shape != ExportShape.DayByHour;
            var times = new LocalTimes(loggerClock, series.IntervalSeconds, mapping.Readings.Time.Marks, table.Name)
            {
                Stated = layout.Zone,
                FromStart = looksAhead ? () => table.Chunks().SelectMany(chunk => StampsOf(Parse(chunk), index)) : null,
            };
            return new SeriesSlicer(series, mapping, times, file, table.Name, tally);
        }

        var slicers = layout.Series.Select(SlicerOf).ToList();
        var pattern = file.Reader.ChecksMeaning && !onlyBad ? new SeriesPatterns(layout, mapping) : null;
        var parsers = InOrder.Map(table.Chunks(), Parse, ahead: Math.Min(Environment.ProcessorCount, MaxChunksAhead));
        foreach (var parser in parsers)
        {
            tally.Add(parser.Tally);
            foreach (var (slicer, parsed) in slicers.Zip(parser.Parsed))
            {
                if (onlyBad)
                {
                    parsed.KeepOnlyBad();
                }

                foreach (var part in slicer.Slice(parsed))
                {
                    pattern?.Add(part, parser.Tally.HasEmptyCells);
                    take(part);
                }

                parsed.Dispose();
            }

            CheckSpan(table, tally);
        }

        foreach (var slicer in slicers)
        {
            slicer.Times.CheckOrder();
        }

        pattern?.RefuseTotalisers(table.Name);
        return ExportReport.Of(table, layout, conventions, tally, mapping) with { Irregular = pattern?.Irregular() };
    }

    // Under "Period end" or "Hour ending", a time marks its interval's end whatever the mapping takes for usual.
    private static Mapping WithMarksOfHeader(Mapping mapping, ExportLayout layout)
    {
        var time = layout.Series[0].Time;
        var titles = new[] { layout.Titles[time.Column], layout.Titles[time.ClockColumn] };
        if (!Array.Exists(titles, title => title.Reader.ChecksMeaning && CommonHeaders.SaysEnd(title)))
        {
            return mapping;
        }

        return mapping with
        {
            Readings = mapping.Readings with { Time = mapping.Readings.Time with { Marks = TimeMarks.End } },
        };
    }

    private static Conventions ConventionsOf(
        Table table,
        ExportLayout layout,
        ReadingsLayout settings,
        PlantClock logger
    )
    {
        var stated = new Conventions(settings.Time.DateOrder, settings.DecimalMark)
        {
            HomeOffsetsSeconds = logger.UsualOffsetsSeconds,
        };
        int[] timeColumns = [.. layout.Series.Select(series => series.Time.Column).Distinct()];
        int[] numberColumns = [.. layout.ValueColumns.Select(value => value.Column).Distinct()];
        return stated.Survey(
            table,
            layout.LastHeaderLine,
            timeColumns,
            numberColumns,
            layout.Series[0].Time.ClockColumn
        );
    }

    private static Stamp[] StampsOf(ChunkParser parser, int series)
    {
        var stamps = parser.Parsed[series].Stamps[..parser.Parsed[series].Count];
        Array.ForEach(parser.Parsed, parsed => parsed.Dispose());
        return stamps;
    }

    private static void CheckHasValues(Table table, ExportLayout layout)
    {
        if (!layout.ValueColumns.Any())
        {
            throw new BadInputException(
                "This header has no column of values for any mapped channel. "
                    + "Where tags stand above 'Timestamp' and 'Value', each needs a 'Value' below it or to its right.",
                new Place(table.Name, layout.Header.Line)
            );
        }
    }

    private static void CheckSpan(Table table, ImportTally tally)
    {
        if (tally.HasReadings && tally.LastMilliseconds - tally.FirstMilliseconds > MaxSpanMilliseconds)
        {
            throw new TooLargeException(
                $"A file may span at most {MaxSpanYears} years. Is a year mistyped?",
                new Place(table.Name)
            );
        }
    }
}
