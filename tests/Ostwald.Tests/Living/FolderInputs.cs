using System.Collections.Immutable;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Crediting;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Settings;
using Ostwald.Plants.Time;
using Ostwald.Quality.Intake;
using Ostwald.Quality.Record;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Mappings;
using Ostwald.Readings.Production;
using Ostwald.Simulator;
using Ostwald.Tables.Files;
using Ostwald.Tests.Auditing;

namespace Ostwald.Tests.Living;

/// <summary>Reads a plant folder into memory, as <c>calculate</c> does.</summary>
internal static class FolderInputs
{
    public static PlantInputs Of(PlantDesign design)
    {
        using var folder = new Folder();
        SyntheticPlant.Write(design, folder.Path);
        return Of(folder.Path);
    }

    public static PlantInputs Of(string folder)
    {
        var plant = PlantFile.Checked(OstwaldJson.Read<Plant>(File.ReadAllBytes(Path.Combine(folder, "plant.json"))));
        var mapping = PlantFile.MappingOf(plant)!;
        var files = Directory.GetFiles(Path.Combine(folder, "readings")).Select(Input);
        var (_, hours) = FileMeans.Read(mapping, [.. files], TestRecord.Scratch);
        var logs = Directory.GetFiles(folder, "production.csv");
        var days = logs.SelectMany(log => ProductionReader.Read(Input(log), mapping));
        var readings = new PlantReadings(
            mapping.Rates(),
            HourSeries.Empty.With(hours),
            days.ToImmutableDictionary(day => day.Date)
        );
        var clock = PlantClock.For(plant.TimeZone);
        var campaigns = plant.Campaigns.Select(campaign => campaign.AsOf(clock, DateTimeOffset.UtcNow));
        return new PlantInputs(
            plant with
            {
                Campaigns = [.. campaigns],
            },
            readings,
            ReadQuality(Path.Combine(folder, "qa.json"), plant)
        );
    }

    private static InputFile Input(string file) => InputFile.Of(file, File.ReadAllBytes(file));

    private static QualityRecord ReadQuality(string file, Plant plant)
    {
        var stated = File.Exists(file) ? OstwaldJson.Read<QualityFile>(File.ReadAllBytes(file)) : new QualityFile();
        var complete = QualityIntake.Complete(stated, [], PlantClock.For(plant.TimeZone), null);
        var events = QualityRecord.None.Accept(complete, mayCorrect: false);
        return events.Aggregate(QualityRecord.None, QualityRecord.Stream.Evolve);
    }
}
