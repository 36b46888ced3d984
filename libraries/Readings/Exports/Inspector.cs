using System.Text.RegularExpressions;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

/// <summary>Guesses a mapping from a file's headers, and tries it. It is a proposal for a person: no figure is ever made from a guess.</summary>
public static class Inspector
{
    private const int RowsSearchedForTags = 50_000;

    // The first that fits wins, so the more particular come first.
    private static readonly (Channel Channel, string Pattern)[] Guesses =
    [
        (Channel.AmmoniaAirRatio, "(nh3|ammonia).*(air|ratio)|aifr"),
        (Channel.AmmoniaFlow, "nh3|ammonia|^afr"),
        (Channel.N2o, "n2o|nitrous|ncsg"),
        (Channel.Acid, "hno3|acid|^nap"),
        (Channel.StackTemperature, "(stack|tail).*temp"),
        (Channel.StackPressure, "(stack|tail).*pres"),
        (Channel.OxidationTemperature, "(ox|gauze|burner|reactor).*temp|^ot$"),
        (Channel.OxidationPressure, "(ox|burner|reactor).*pres|^op$"),
        (Channel.AirFlow, "air.*flow"),
        (Channel.Flow, "flow|velocity|^vsg"),
        (Channel.Oxygen, "^o2|oxygen"),
        (Channel.Moisture, "h2o|moisture"),
        (Channel.Running, "running|operating"),
    ];

    public static Inspection Inspect(InputFile file, string timeZone)
    {
        var (time, columns) = TableFiles
            .Documents(file)
            .SelectMany(sheets => sheets)
            .Select(ColumnsOf)
            .FirstOrDefault(found => found.Time is not null);
        if (time is null)
        {
            throw new BadInputException(
                $"None of the first {FileLimits.MaxHeaderLine} rows has a time that can be read below a header.",
                new Place(file.Name)
            );
        }

        var taken = new HashSet<Channel>();
        columns = columns.ConvertAll(column =>
            Array.FindIndex(Guesses, guess => Regex.IsMatch(Header.KeyOf(column.Name), guess.Pattern))
                is >= 0
                    and var at
            && taken.Add(Guesses[at].Channel)
                ? column with
                {
                    Channel = Guesses[at].Channel,
                }
                : column
        );
        var channels = columns
            .Where(column => column.Channel is not null)
            .ToDictionary(
                column => column.Channel!.Value,
                column => new ChannelMapping
                {
                    Column = column.Name,
                    Unit = (
                        Units.Find(column.Channel!.Value, column.Unit ?? "") ?? Units.Of(column.Channel.Value)[0]
                    ).Name,
                }
            );

        // Where no name says anything, any column will do to find the span and the interval.
        var layout = new ReadingsLayout
        {
            IntervalSeconds = 3600,
            Time = new TimeColumn { Column = time },
            Channels = channels,
        };
        var tried =
            channels.Count > 0 || columns.Count == 0
                ? layout
                : layout with
                {
                    Channels = new Dictionary<Channel, ChannelMapping>
                    {
                        [Channel.Running] = new() { Column = columns[0].Name, Unit = "1" },
                    },
                };
        try
        {
            var interval = IntervalOf(file, new Mapping(timeZone, tried with { IntervalSeconds = 1 }));
            return new Inspection(
                file.Name,
                columns,
                layout with
                {
                    IntervalSeconds = interval,
                },
                ExportReader.Read(file, new Mapping(timeZone, tried with { IntervalSeconds = interval }), _ => { }),
                null
            );
        }
        catch (BadInputException refusal)
        {
            return new Inspection(file.Name, columns, layout, [], refusal.Message);
        }
    }

    private static (string? Time, List<InspectedColumn> Columns) ColumnsOf(Table table)
    {
        static bool IsTime(Header cell) => cell.Text.Length > 4 && TimeCell.LooksLikeOne(cell.Bytes);
        static bool IsNumber(Header cell) => NumberCell.Read(cell.Bytes, null, out _) != NumberKind.Text;
        var head = table.Head();
        var widest = head.Select(row => row.Cells.Count(cell => cell.Text.Length > 0)).DefaultIfEmpty().Max();
        var isCampbell = head.Count > 1 && head[0][0].Text is "TOA5" or "TOACI1";
        var header = isCampbell
            ? head[1]
            : head.FirstOrDefault(row => row.Cells.Any(CommonHeaders.IsTime) && row.Cells.Count > 1)
                ?? head.FirstOrDefault(row =>
                    row.Cells.Count(cell => cell.Text.Length > 0) == widest && !row.Cells.Any(IsNumber)
                );
        if (
            header is null
            || head.FirstOrDefault(row => row.Line > header.Line && row.Cells.Any(IsTime)) is not { } first
        )
        {
            return (null, []);
        }

        var time = header.Where(CommonHeaders.IsTime) is [var named, ..] ? named : first.Where(IsTime)[0];
        if (
            (header.Where(CommonHeaders.IsTag), header.Where(CommonHeaders.IsValue)) is ([var tag, ..], [var value, ..])
        )
        {
            return (
                header[time].Text,
                [
                    .. table
                        .Rows(header.Line)
                        .Take(RowsSearchedForTags)
                        .Select(row => new InspectedColumn(
                            Header.Decode(row[tag]),
                            null,
                            Header.Decode(row[value]),
                            null
                        ))
                        .DistinctBy(column => column.Name)
                        .Take(FileLimits.MaxColumns),
                ]
            );
        }

        // Side by side, the names stand one row above "Timestamp, Value".
        var above = header.Cells.Any(CommonHeaders.IsValue) ? head.LastOrDefault(row => row.Line < header.Line) : null;
        var units = head.FirstOrDefault(row => row.Line > header.Line && row.Line < first.Line);
        string NameOf(int column) =>
            above is null ? header[column].Text
            : above[column].Text is { Length: > 0 } own ? own
            : above[column - 1].Text;
        return (
            header[time].Text,
            [
                .. header
                    .Where(cell =>
                        cell.Text.Length > 0 && !CommonHeaders.IsTime(cell) && !CommonHeaders.IsQuality(cell)
                    )
                    .Where(column => column != time)
                    .Select(column => new InspectedColumn(
                        NameOf(column),
                        header[column].Unit ?? (units?[column].Text is { Length: > 0 } unit ? unit : null),
                        first[column].Text,
                        null
                    )),
            ]
        );
    }

    // The commonest step between one channel's readings.
    private static double IntervalOf(InputFile file, Mapping mapping)
    {
        var (channel, times) = ((int)mapping.Readings.Channels.Keys.First(), new SortedSet<long>());
        ExportReader.Read(file, mapping, part =>
            times.UnionWith(
                Enumerable
                    .Range(0, part.Block.Values[channel] is null || times.Count > 5000 ? 0 : part.Block.Count)
                    .Select(part.Block.UnixMillisecondsAt)
            )
        );
        return times.Count < 2
            ? 3600
            : Math.Clamp(
                times
                    .Zip(times.Skip(1), (earlier, later) => later - earlier)
                    .CountBy(step => step)
                    .MaxBy(step => step.Value)
                    .Key / 1000.0,
                0.1,
                3600
            );
    }
}
