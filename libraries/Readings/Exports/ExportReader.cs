using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Blocks;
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
        foreach (var sheets in TableFiles.Documents(file))
        {
            foreach (var (sheet, layout) in SheetsWithReadings(sheets, mapping, file.Reader))
            {
                reports.Add(ReadTable(sheet, layout, mapping, file.Reader, take, onlyBad));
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
        ReaderVersion reader,
        Action<BlockPart> take,
        bool onlyBad
    )
    {
        CheckHasValues(table, layout);
        var stated = new Conventions(mapping.Readings.Time.DateOrder, mapping.Readings.DecimalMark);
        int[] timeColumns = [.. layout.Series.Select(series => series.Time.Column).Distinct()];
        int[] numberColumns = [.. layout.ValueColumns.Select(value => value.Column).Distinct()];
        var conventions = stated.Survey(table, layout.LastHeaderLine, timeColumns, numberColumns);

        var tally = new ImportTally();
        var slicers = layout.Series.Select(series => new SeriesSlicer(series, mapping, table.Name, tally)).ToList();
        var parsers = InOrder.Map(
            table.Chunks(),
            chunk => new ChunkParser(layout, mapping.Readings, conventions, reader).Parse(chunk),
            ahead: Math.Min(Environment.ProcessorCount, MaxChunksAhead)
        );
        foreach (var parser in parsers)
        {
            tally.Add(parser.Tally);
            foreach (var (slicer, parsed) in slicers.Zip(parser.Parsed))
            {
                if (onlyBad)
                {
                    parsed.KeepOnlyBad();
                }

                slicer.Slice(parsed).ForEach(take);
                parsed.Dispose();
            }

            CheckSpan(table, tally);
        }

        foreach (var slicer in slicers)
        {
            slicer.Times.CheckOrder();
        }

        return ExportReport.Of(table, layout, conventions, tally, mapping);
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
