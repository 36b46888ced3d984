using System.Collections.Immutable;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.Results;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Time;
using Ostwald.Quality.Intake;
using Ostwald.Quality.Record;

namespace Ostwald.Tests.Rules;

/// <summary>One hour's means. By default it emits 0.2 t of N2O with 20 t of acid: 10 kg/t.</summary>
internal sealed record H(
    double? N2o = 2000,
    double? Flow = 100_000,
    double? Acid = 20,
    double? Temperature = 890,
    double? Ammonia = 6
)
{
    public (Channel Channel, double Value)[] Others { get; init; } = [];

    /// <summary>1 kg/t.</summary>
    public static H Abated => new(N2o: 200);

    public static H Off => new(0, 0, 0, 100, 0);

    public static H Blank => new(null, null, null, null, null);

    public H[] Times(int count) => [.. Enumerable.Repeat(this, count)];
}

/// <summary>
/// A plant of round numbers in memory, whose campaigns follow one another from 2020-01-01 UTC.
/// UNC is 0 and the GWP 300.
/// </summary>
internal sealed class TestPlant(string methodology = "am0034-v5")
{
    private readonly List<HourlyMeans> hours = [];
    private readonly List<Campaign> campaigns = [];

    public static Gauze Platinum { get; } =
        new()
        {
            Composition = new Dictionary<string, double> { ["Pt"] = 90, ["Rh"] = 10 },
        };

    public static Gauze Palladium { get; } =
        new()
        {
            Composition = new Dictionary<string, double> { ["Pt"] = 60, ["Pd"] = 40 },
        };

    public DateTimeOffset Next { get; set; } = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public Func<Plant, Plant> Settings { get; set; } = plant => plant;

    public List<ProductionDay> Production { get; } = [];

    public List<QualityTest> Tests { get; } = [];

    public List<Analyser> Analysers { get; } = [];

    /// <summary>With 100 hours each of history and baseline, so that the next campaign starts at hour 200.</summary>
    public static TestPlant WithBaseline(string methodology = "am0034-v5") =>
        new TestPlant(methodology).Historic(new H().Times(100)).Baseline(new H().Times(100));

    public static PlantTime Hour(double hour) =>
        PlantTime.From(new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero).AddHours(hour));

    public TestPlant Historic(H[] means, Func<Campaign, Campaign>? edit = null) =>
        Add(CampaignKind.Historic, means, edit);

    public TestPlant Baseline(H[] means, Func<Campaign, Campaign>? edit = null) =>
        Add(CampaignKind.Baseline, means, edit);

    public TestPlant Project(H[] means, Func<Campaign, Campaign>? edit = null) =>
        Add(CampaignKind.Project, means, edit);

    public TestPlant With(Func<Plant, Plant> settings)
    {
        var earlier = Settings;
        Settings = plant => settings(earlier(plant));
        return this;
    }

    public TestPlant Tested(params QualityTest[] tests)
    {
        Tests.AddRange(tests);
        return this;
    }

    public PlantInputs Inputs()
    {
        var plant = Settings(
            new Plant
            {
                Id = "test",
                TimeZone = "UTC",
                Methodology = methodology,
                Gwp = 300,
                DesignCapacityTonnesPerYear = 1e6,
                CreditingStart = new DateOnly(2020, 1, 1),
                UncertaintyPercent = 0,
                OperatingTemperatureC = 800,
                Campaigns = campaigns,
            }
        );
        var rates = Enum.GetValues<Channel>()
            .Where(channel => channel != Channel.Running)
            .ToDictionary(channel => channel, _ => new ChannelRate(1));
        var quality = QualityIntake.Complete(
            new QualityFile
            {
                FullScale = 4000,
                Analysers = Analysers,
                Tests = Tests,
            },
            [],
            PlantClock.Utc,
            null
        );
        return new PlantInputs(
            plant,
            new PlantReadings(rates, HourSeries.Empty.With(hours), Production.ToImmutableDictionary(day => day.Date)),
            QualityRecord
                .None.Accept(quality, mayCorrect: false)
                .Aggregate(QualityRecord.None, QualityRecord.Stream.Evolve)
        );
    }

    public PlantResult Result() => Inputs().Calculate().Result();

    private TestPlant Add(CampaignKind kind, H[] means, Func<Campaign, Campaign>? edit)
    {
        var initial = kind.ToString()[0];
        var number = campaigns.Count(other => other.Kind == kind) + 1;
        var campaign = new Campaign
        {
            Id = $"{initial}{number}",
            Kind = kind,
            Start = PlantTime.From(Next),
            End = PlantTime.From(Next.AddHours(means.Length)),
            Gauze = Platinum,
        };
        campaigns.Add(edit?.Invoke(campaign) ?? campaign);
        foreach (var given in means)
        {
            var hour = HourlyMeans.Empty(Next.ToUnixTimeSeconds());
            (Channel, double?)[] values =
            [
                (Channel.N2o, given.N2o),
                (Channel.Flow, given.Flow),
                (Channel.Acid, given.Acid),
                (Channel.OxidationTemperature, given.Temperature),
                (Channel.AmmoniaFlow, given.Ammonia),
                .. given.Others,
            ];
            foreach (var (channel, value) in values)
            {
                if (value is { } mean)
                {
                    hour.Means[(int)channel] = mean;
                    hour.Counts[(int)channel] = 1;
                }
            }

            hours.Add(hour);
            Next = Next.AddHours(1);
        }

        return this;
    }
}

internal static class ResultParts
{
    public static ProjectResult P(this PlantResult result, int number = 1) =>
        (ProjectResult)result.Campaign($"P{number}");

    public static BaselineResult B(this PlantResult result, int number = 1) =>
        (BaselineResult)result.Campaign($"B{number}");

    public static Finding Finding(this PlantResult result, string code) =>
        Assert.Single(result.Findings, finding => finding.Code == code);

    public static void Blocks(this PlantResult result, string code) =>
        Assert.Contains(result.Findings, finding => finding.Code == code && finding.Severity == Severity.Blocking);

    public static void Lacks(this PlantResult result, string code) =>
        Assert.DoesNotContain(result.Findings, finding => finding.Code == code);
}
