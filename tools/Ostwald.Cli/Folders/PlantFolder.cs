using Ostwald.Cli.Showing;
using Ostwald.Contracts.Emissions;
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
using Ostwald.Readings.Exports.Meaning;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Mappings;
using Ostwald.Readings.Production;
using Ostwald.Tables.Files;

namespace Ostwald.Cli.Folders;

/// <summary>A plant folder. Its QA tests are read in the background, at the same time as its readings.</summary>
internal sealed class PlantFolder
{
    private const int MaxReadingsDepth = 8;

    private readonly Task<(QualityFile File, QualityRecord Record)> quality;

    public PlantFolder(string path)
    {
        if (!Directory.Exists(path))
        {
            throw new BadInputException("There is no such folder. 'ostwald init FOLDER' makes one.", new Place(path));
        }

        // Loading the time zone database takes as long as reading the settings, so do both at once.
        _ = Task.Run(() => PlantClock.For("UTC"));
        SettingsFile = Find(path, "plant.json") ?? Path.Combine(path, "plant.json");
        CbamFile = Find(path, "cbam.json");
        Plant = WithCbam(ReadPlant(SettingsFile), CbamFile);
        Mapping = PlantFile.MappingOf(Plant)!;
        ReadingFiles = FindReadingFiles(path);
        ProductionFile = Find(path, "production.*");
        QualityFile = Find(path, "qa.json");
        quality = Task.Run(ReadQuality);
    }

    public Plant Plant { get; }

    public Mapping Mapping { get; }

    public string SettingsFile { get; }

    public IReadOnlyList<string> ReadingFiles { get; }

    public string? ProductionFile { get; }

    public string? QualityFile { get; }

    public string? CbamFile { get; }

    /// <summary>With every test's data, id and full scale filled in.</summary>
    public QualityFile Quality => quality.GetAwaiter().GetResult().File;

    public static Plant ReadPlant(string file) => LocalFiles.ReadJson<Plant, Plant>(file, stated =>
        {
            BadInputException.Unless(stated.Readings is not null, "", "'readings' is missing.");
            return PlantFile.Checked(stated);
        });

    /// <summary>Fills in each test's data, id and full scale. Data files lie beside <paramref name="file"/>.</summary>
    public static QualityFile CompleteTests(QualityFile stated, string file, PlantClock clock) =>
        QualityIntake.Complete(stated, [], clock, name => LocalFiles.Input(LocalFiles.Beside(file, name)));

    public static Task<PlantInputs> ReadAsync(string path) =>
        Show.ProgressAsync(progress => Task.FromResult(new PlantFolder(path).Read(progress)));

    public PlantInputs Read(ReportProgress progress)
    {
        var clock = PlantClock.For(Plant.TimeZone);
        var readings = ReadReadings(clock, progress);
        var campaigns = Plant.Campaigns.Select(campaign => campaign.AsOf(clock, DateTimeOffset.UtcNow));
        var plantNow = Plant with { Campaigns = [.. campaigns] };
        return new PlantInputs(plantNow, readings, quality.GetAwaiter().GetResult().Record);
    }

    private static Plant WithCbam(Plant plant, string? file) =>
        file is null ? plant : LocalFiles.ReadJson<CbamFile, Plant>(file, stated =>
            {
                BadInputException.Unless(
                    plant.Cbam is null,
                    "",
                    "plant.json has 'cbam' too. Keep only one of the two."
                );
                return plant with { Cbam = CbamCheck.Checked(stated) };
            });

    private static List<string> FindReadingFiles(string folder)
    {
        if (Find(folder, "readings") is not { } readings)
        {
            return [];
        }

        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            IgnoreInaccessible = false,
            MaxRecursionDepth = MaxReadingsDepth,
        };
        var files = Directory.EnumerateFiles(readings, "*", options);
        return [.. files.Where(file => !InputFile.IsClutter(file)).Order(StringComparer.Ordinal)];
    }

    // Windows ignores case, so a folder from there may have Production.CSV, which must not be passed over.
    private static string? Find(string folder, string pattern)
    {
        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        var matches = Directory.GetFileSystemEntries(folder, pattern, anyCase);
        if (matches.Length > 1)
        {
            var names = matches.Select(match => Path.GetFileName(match)).Order(StringComparer.Ordinal);
            throw new BadInputException($"Keep only one of {Quoted.List(names)}.", new Place(folder));
        }

        return matches.FirstOrDefault();
    }

    private PlantReadings ReadReadings(PlantClock clock, ReportProgress progress)
    {
        var now = DateTimeOffset.UtcNow;
        var production = ProductionFile is null
            ? null
            : ProductionReader.ReadLog(LocalFiles.Input(ProductionFile) with { ArrivedAt = now }, Mapping);
        var bar = new FileProgress(ReadingFiles, "Reading", progress);
        var files = ReadingFiles.Select(file => new InputFile(file, () => bar.Open(file)) { ArrivedAt = now });
        var (tables, hours) = FileMeans.Read(Mapping, [.. files], LocalFiles.Scratch);

        var firstMeasured = Plant
            .Campaigns.Where(campaign => campaign.Kind != CampaignKind.Historic)
            .Min(campaign => (DateTimeOffset?)clock.Resolve(campaign.Start));
        ColumnCoverage.Check(
            tables,
            Mapping,
            firstMeasured,
            "If some files rightly lack it, mark the channel \"optional\": true."
        );
        SamplingCheck.Check(tables, Mapping, () => hours);
        var readings = PlantReadings.None with { Channels = Mapping.Rates(), Hours = HourSeries.Empty.With(hours) };
        return production is null
            ? readings
            : readings.Apply(
                new ReadingsChange(Production: production.Days) { StrengthIsAssumed = production.StrengthIsAssumed }
            );
    }

    private (QualityFile File, QualityRecord Record) ReadQuality()
    {
        if (QualityFile is null)
        {
            return (new QualityFile(), QualityRecord.None);
        }

        return LocalFiles.ReadJson<QualityFile, (QualityFile, QualityRecord)>(QualityFile, stated =>
        {
            var complete = CompleteTests(stated, QualityFile, PlantClock.For(Plant.TimeZone));
            var events = QualityRecord.None.Accept(complete, mayCorrect: false);
            return (complete, events.Aggregate(QualityRecord.None, QualityRecord.Stream.Evolve));
        });
    }
}
