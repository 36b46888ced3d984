using System.CommandLine;
using System.Text;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Time;
using Ostwald.Readings.Exports;
using Ostwald.Readings.Mappings;

namespace Ostwald.Cli.Loading;

internal static class Inspect
{
    public static Command Command()
    {
        var file = new Argument<string>("FILE") { Description = "A historian's or logger's export." };
        var plant = new Option<string?>("--plant")
        {
            Description = "Read it with this plant.json, and guess nothing.",
            HelpName = "F",
        };
        var zone = new Option<string>("--time-zone")
        {
            Description = "For times without an offset.",
            DefaultValueFactory = _ => "UTC",
        };
        return new Verb(
            "inspect",
            "Show how a file is read, and propose a mapping for it.",
            "inspect export.csv --time-zone Europe/Warsaw",
            "inspect export.xlsx --plant my-plant/plant.json"
        )
        {
            file,
            plant,
            zone,
        }.Prints(
            parsed =>
            {
                var input = LocalFiles.Input(parsed.GetRequiredValue(file));
                return parsed.GetValue(plant) is { } settings
                    ? new Inspection(
                        input.Name,
                        [],
                        null,
                        ExportReader.Read(input, PlantFile.MappingOf(PlantFolder.ReadPlant(settings))!, _ => { }),
                        null
                    )
                    : Inspector.Inspect(input, PlantClock.For(parsed.GetRequiredValue(zone), "--time-zone").Zone);
            },
            Print
        );
    }

    private static void Print(Inspection inspection)
    {
        foreach (var table in inspection.Tables)
        {
            Show.Heading(table.Name);
            Show.Line(
                $"{table.Encoding}, {table.Shape} table{(table.Separator is null ? "" : $", separated by {(table.Separator == "\t" ? "tabs" : $"'{table.Separator}'")}")}, header on line {table.HeaderLine}, decimal {Show.Name(table.DecimalMark)}, dates {(table.DateOrder is null ? "unambiguous" : Show.Name(table.DateOrder))}"
            );
            Show.Line(
                $"{table.Rows:N0} rows from {Show.Time(table.First)} to {Show.Time(table.Last)}; {table.GapCount} gaps, {table.SkippedRows:N0} rows passed over, {table.ShortRows:N0} short"
            );
            table
                .Gaps.ToList()
                .ForEach(gap => Show.Line($"  no readings from {Show.Time(gap.From)} to {Show.Time(gap.To)}"));
            table
                .Missing.ToList()
                .ForEach(missing =>
                    Show.Line(
                        $"  {Show.Name(missing.Channel)}: {missing.Count:N0} × {missing.Reason}, first on line {missing.FirstLine}"
                    )
                );
        }

        if (inspection.Readings is { } proposal)
        {
            Show.Table(
                ["Column", "Unit", "First value", "Might be"],
                inspection.Columns.Select(column =>
                    new[] { column.Name, column.Unit ?? "not stated", column.FirstValue, Show.Name(column.Channel) }
                )
            );
            Show.Line(
                inspection.Problem is null
                    ? "A proposal for plant.json. Check every unit, and whether times mark the start or the end:"
                    : $"This proposal does not read the file yet. {inspection.Problem}"
            );
            Console.Write($"\"readings\": {Encoding.UTF8.GetString(OstwaldJson.WriteIndented(proposal))}");
        }
    }
}
