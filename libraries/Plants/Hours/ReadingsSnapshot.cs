using System.Collections.Immutable;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Events.Snapshots;

namespace Ostwald.Plants.Hours;

/// <summary>
/// A plant's <see cref="PlantReadings"/> as they are saved: the hours in pages, and the rest as JSON.
/// </summary>
/// <param name="HourPages">The hash of each page, by its number.</param>
/// <param name="Production">Three numbers a day: the day's number, its tonnes and its concentration.</param>
public sealed record ReadingsSnapshot(
    IReadOnlyDictionary<Channel, ChannelRate> Channels,
    Dictionary<long, string> HourPages,
    byte[] Production
)
{
    private const int BytesPerDay = sizeof(int) + sizeof(double) + sizeof(double);

    public static SnapshotFormat<PlantReadings> Format { get; } =
        new(
            Version: 2,
            (readings, pages) => OstwaldJson.Write(Of(readings, pages)),
            (json, pages) => OstwaldJson.Read<ReadingsSnapshot>(json).Restore(pages)
        );

    /// <summary>Each by its number.</summary>
    public int[] DaysWithoutStrength { get; init; } = [];

    public IReadOnlyList<MisreadFile> MisreadFiles { get; init; } = [];

    public static ReadingsSnapshot Of(PlantReadings readings, IPageWriter pages) =>
        new(readings.Channels, readings.Hours.WriteTo(pages), Encode(readings.Production.Values))
        {
            DaysWithoutStrength = [.. readings.DaysWithoutStrength.Select(date => date.DayNumber)],
            MisreadFiles = readings.MisreadFiles,
        };

    /// <summary>The same days always give the same bytes.</summary>
    public static byte[] Encode(IEnumerable<ProductionDay> days)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        foreach (var day in days.OrderBy(day => day.Date))
        {
            writer.Write(day.Date.DayNumber);
            writer.Write(day.Tonnes);
            writer.Write(day.ConcentrationPercent);
        }

        return content.ToArray();
    }

    public PlantReadings Restore(IPageReader pages)
    {
        using var reader = new BinaryReader(new MemoryStream(Production));
        var days = ImmutableDictionary.CreateBuilder<DateOnly, ProductionDay>();
        for (var index = 0; index < Production.Length / BytesPerDay; index++)
        {
            var date = DateOnly.FromDayNumber(reader.ReadInt32());
            var tonnes = reader.ReadDouble();
            days[date] = new ProductionDay(date, tonnes, ConcentrationPercent: reader.ReadDouble());
        }

        return new PlantReadings(Channels, HourSeries.Empty.ReadFrom(HourPages, pages), days.ToImmutable())
        {
            DaysWithoutStrength = [.. DaysWithoutStrength.Select(DateOnly.FromDayNumber)],
            MisreadFiles = [.. MisreadFiles],
        };
    }
}
