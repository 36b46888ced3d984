using System.Collections.Immutable;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Crediting;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Settings;
using Ostwald.Plants.Time;
using Ostwald.Quality.Intake;
using Ostwald.Quality.Record;
using Ostwald.Readings.Exports;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Mappings;
using Ostwald.Readings.Production;
using Ostwald.Tables.Files;

namespace Ostwald.Cli.Folders;

/// <summary>A plant folder. Its tests are read on another core, beside its readings.</summary>
internal sealed class PlantFolder
{
    private readonly Task<(QualityFile File, QualityRecord Record)> quality;

    public PlantFolder(string path)
    {
        if (!Directory.Exists(path))
        {
            throw new BadInputException("There is no such folder. 'ostwald init FOLDER' makes one.", new Place(path));
        }

        // Unpacking the time zones takes as long as reading the settings that name one.
        _ = Task.Run(() => PlantClock.For("UTC"));
        Plant = ReadPlant(Find(path, "plant.json") ?? Path.Combine(path, "plant.json"));
        Mapping = PlantFile.MappingOf(Plant)!;
        var everything = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            IgnoreInaccessible = false,
            MaxRecursionDepth = 8,
        };
        ReadingFiles = Find(path, "readings") is { } readings
            ?
            [
                .. Directory
                    .EnumerateFiles(readings, "*", everything)
                    .Where(file => !InputFile.IsClutter(file))
                    .Order(StringComparer.Ordinal),
            ]
            : [];
        ProductionFile = Find(path, "production.*");
        QualityFile = Find(path, "qa.json");
        quality = Task.Run(() =>
            QualityFile is null
                ? (new QualityFile(), QualityRecord.None)
                : LocalFiles.ReadJson<QualityFile, (QualityFile, QualityRecord)>(QualityFile, stated =>
                {
                    var complete = Complete(stated, QualityFile, PlantClock.For(Plant.TimeZone));
                    return (
                        complete,
                        QualityRecord
                            .None.Accept(complete, mayCorrect: false)
                            .Aggregate(QualityRecord.None, QualityRecord.Stream.Evolve)
                    );
                })
        );
    }

    public Plant Plant { get; }

    public Mapping Mapping { get; }

    public IReadOnlyList<string> ReadingFiles { get; }

    public string? ProductionFile { get; }

    public string? QualityFile { get; }

    /// <summary>With every test's data, id and full scale filled in.</summary>
    public QualityFile Quality => quality.GetAwaiter().GetResult().File;

    public static Plant ReadPlant(string file) =>
        LocalFiles.ReadJson<Plant, Plant>(file, stated =>
            stated.Readings is null
                ? throw BadInputException.At("", "'readings' is missing.")
                : PlantFile.Checked(stated)
        );

    public static QualityFile Complete(QualityFile stated, string file, PlantClock clock) =>
        QualityIntake.Complete(stated, [], clock, name => LocalFiles.Input(LocalFiles.Beside(file, name)));

    public static Task<PlantInputs> ReadAsync(string path) =>
        Show.ProgressAsync(progress => Task.FromResult(new PlantFolder(path).Read(progress)));

    public PlantInputs Read(Action<string, double> progress)
    {
        var clock = PlantClock.For(Plant.TimeZone);
        var production = ProductionFile is null ? [] : ProductionReader.Read(LocalFiles.Input(ProductionFile), Mapping);
        var bar = new FileProgress(ReadingFiles, "Reading", progress);
        var (tables, hours) = FileMeans.Read(
            Mapping,
            [.. ReadingFiles.Select(file => new InputFile(file, () => bar.Open(file)))],
            LocalFiles.Scratch
        );
        var firstMeasured = Plant
            .Campaigns.Where(campaign => campaign.Kind != CampaignKind.Historic)
            .Min(campaign => (DateTimeOffset?)clock.Resolve(campaign.Start));
        ColumnCoverage.Check(
            tables,
            Mapping,
            firstMeasured,
            "If some files rightly lack it, mark the channel \"optional\": true."
        );
        var readings = new PlantReadings(
            Mapping.Rates(),
            HourSeries.Empty.With(hours),
            production.ToImmutableDictionary(day => day.Date)
        );
        return new PlantInputs(
            Plant with
            {
                Campaigns = [.. Plant.Campaigns.Select(campaign => campaign.AsOf(clock, DateTimeOffset.UtcNow))],
            },
            readings,
            quality.GetAwaiter().GetResult().Record
        );
    }

    // Windows does not mind case, so a folder from there may have Production.CSV, which must not be passed over.
    private static string? Find(string folder, string pattern) =>
        Directory.GetFileSystemEntries(
            folder,
            pattern,
            new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }
        ) switch
        {
            [] => null,
            [var only] => only,
            var several => throw new BadInputException(
                $"Keep only one of {Quoted.List(several.Select(one => Path.GetFileName(one)).Order(StringComparer.Ordinal))}.",
                new Place(folder)
            ),
        };
}
