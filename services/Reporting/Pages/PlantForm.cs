using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Reporting.Pages;

/// <summary>A column of the sample export, and what the operator says that it measures.</summary>
public sealed record ColumnForm(
    string Name,
    string? FirstValue,
    Channel? Channel,
    string? Unit,
    double? Min = null,
    double? Max = null
);

/// <summary>The second step of setting up a plant, as it is posted.</summary>
public sealed record PlantForm(
    string Id,
    string? Name,
    string TimeZone,
    string Methodology,
    double Gwp,
    double? DesignCapacityTonnesPerYear,
    DateOnly? CreditingStart,
    double? KgPerTonne,
    string? Source,
    double? UncertaintyPercent,
    double? OperatingTemperatureC,
    double? StackAreaM2,
    bool Synthetic,
    string TimeColumn,
    TimeMarks Marks,
    double IntervalSeconds
)
{
    public Plant ToPlant(IEnumerable<ColumnForm> columns) =>
        new()
        {
            Id = Id,
            Name = Name,
            Synthetic = Synthetic,
            TimeZone = TimeZone,
            Methodology = Methodology,
            Gwp = Gwp,
            DesignCapacityTonnesPerYear = DesignCapacityTonnesPerYear ?? 0,
            CreditingStart = CreditingStart ?? Plant.NeverCredited,
            StatedBaseline =
                KgPerTonne is { } factor && CreditingStart is { } start
                    ? new StatedBaseline { Source = Source ?? "", Factors = [new StatedFactor(start, factor)] }
                    : null,
            UncertaintyPercent = UncertaintyPercent,
            OperatingTemperatureC = OperatingTemperatureC,
            StackAreaM2 = StackAreaM2,
            Readings = new ReadingsLayout
            {
                IntervalSeconds = IntervalSeconds,
                Time = new TimeColumn { Column = TimeColumn, Marks = Marks },
                Channels = columns
                    .Where(column => column.Channel is not null)
                    .GroupBy(column => column.Channel!.Value)
                    .ToDictionary(sameChannel => sameChannel.Key, MappingOf),
            },
        };

    private static ChannelMapping MappingOf(IGrouping<Channel, ColumnForm> columns)
    {
        if (columns.Count() > 1)
        {
            var names = Quoted.List(columns.Select(one => one.Name));
            throw new BadInputException($"{names} all measure {OstwaldJson.NameOf(columns.Key)}. Choose one.");
        }

        var column = columns.Single();
        return new ChannelMapping
        {
            Column = column.Name,
            Unit = column.Unit ?? "",
            Min = column.Min,
            Max = column.Max,
        };
    }
}
