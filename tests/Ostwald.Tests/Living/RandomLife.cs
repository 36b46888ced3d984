using System.Collections.Immutable;
using CsCheck;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Crediting;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Time;
using Ostwald.Quality.Record;

namespace Ostwald.Tests.Living;

/// <summary>
/// Brings a plant's hours, production, tests and campaigns in a little at a time, among corrections and restarts.
/// </summary>
internal sealed class RandomLife
{
    private const int SecondsPerHour = 3600;
    private const int Instalments = 12;

    private readonly PlantInputs whole;
    private readonly PCG random;
    private readonly PlantClock clock;
    private readonly List<HourlyMeans> hours;
    private readonly Queue<Campaign> unstarted;
    private int hoursSent;

    public RandomLife(PlantInputs whole, uint seed)
    {
        this.whole = whole;
        random = new PCG(seed, seed * 7919);
        clock = PlantClock.For(whole.Plant.TimeZone);
        hours = [.. whole.Readings.Hours];
        unstarted = new Queue<Campaign>(whole.Plant.Campaigns);

        var plant = whole.Plant with { Campaigns = [], Methodology = AnyOf(Methodology.Measured).Id };
        var readings = PlantReadings.None with { Channels = whole.Readings.Channels };
        Plant = new LivingPlant(
            new PlantInputs(plant, readings, whole.Quality with { Tests = QualityRecord.None.Tests })
        );
        SendHours(count: 1);
    }

    public LivingPlant Plant { get; }

    public bool IsOver => hoursSent == hours.Count;

    private DateTimeOffset Now => DateTimeOffset.FromUnixTimeSeconds(hours[hoursSent - 1].StartUnixSeconds);

    /// <summary>Makes one change, and says which.</summary>
    public string Step()
    {
        (string Name, Action Do)[] changes =
        [
            ("a live hour", () => SendHours(count: 1)),
            ("many hours", () => SendHours(1 + Below(2 * hours.Count / Instalments))),
            ("more hours", () => SendHours(1 + Below(2 * hours.Count / Instalments))),
            ("a corrected hour", () => CorrectHours(count: 1, Scaled)),
            ("invalidated hours", () => CorrectHours(1 + Below(100), WithoutOneChannel)),
            ("restored hours", () => CorrectHours(Below(500), hour => hour)),
            ("the production log", LogProduction),
            ("a corrected day of production", CorrectProduction),
            ("tests", RecordTests),
            ("a withdrawn test", WithdrawTest),
            ("closes", CloseCampaigns),
            ("more closes", CloseCampaigns),
            ("a corrected campaign", CorrectCampaign),
            ("settings", ChangeSettings),
            ("a restart", Plant.Restart),
        ];
        var change = AnyOf(changes);
        change.Do();
        return change.Name;
    }

    private int Below(int limit) => (int)random.Next((uint)limit);

    private T AnyOf<T>(IReadOnlyList<T> items) => items[Below(items.Count)];

    private void SendHours(int count)
    {
        var batch = hours.Skip(hoursSent).Take(count).ToList();
        hoursSent += batch.Count;
        Plant.Change(new ReadingsChange(Hours: HourBatch.Of(batch)));
        while (unstarted.TryPeek(out var next) && clock.Resolve(next.Start) <= Now)
        {
            // Its end stays, since a campaign that is not closed yet may not overlap the next.
            Plant.Change(unstarted.Dequeue() with { Open = true });
        }
    }

    private void CorrectHours(int count, Func<HourlyMeans, HourlyMeans> correct)
    {
        var corrected = hours.Take(hoursSent).Skip(Below(hoursSent)).Take(count).Select(correct);
        Plant.Change(new ReadingsChange(Hours: HourBatch.Of([.. corrected])));
    }

    private HourlyMeans Scaled(HourlyMeans hour) =>
        hour with
        {
            Means = [.. hour.Means.Select(mean => mean * (0.5 + (Below(100) / 100.0)))],
        };

    private HourlyMeans WithoutOneChannel(HourlyMeans hour)
    {
        var channel = (int)AnyOf([Channel.N2o, Channel.N2o, Channel.Flow, Channel.OxidationTemperature]);
        var invalidated = new HourlyMeans(hour.StartUnixSeconds, [.. hour.Means], [.. hour.Counts]);
        invalidated.Means[channel] = 0;
        invalidated.Counts[channel] = 0;
        return invalidated;
    }

    private void LogProduction()
    {
        var days = whole.Readings.Production.Values.Where(day => day.Date <= clock.At(Now).LocalDate());
        Plant.Change(new ReadingsChange(Production: [.. days]));
    }

    private void CorrectProduction()
    {
        var days = Plant.Inputs.Readings.Production.Values.OrderBy(day => day.Date).ToList();
        if (days.Count > 0)
        {
            var day = AnyOf(days);
            Plant.Change(
                new ReadingsChange(
                    Production: [day with { Tonnes = day.Tonnes * 1.3 }],
                    WithdrawnDays: [AnyOf(days).Date]
                )
            );
        }
    }

    private void RecordTests()
    {
        var some = whole.Quality.Tests.Where(_ => Below(4) > 0);
        Plant.Change(whole.Quality with { Tests = some.ToImmutableSortedDictionary(StringComparer.Ordinal) });
    }

    private void WithdrawTest()
    {
        var quality = Plant.Inputs.Quality;
        if (!quality.Tests.IsEmpty)
        {
            Plant.Change(quality with { Tests = quality.Tests.Remove(AnyOf([.. quality.Tests.Keys])) });
        }
    }

    // They are closed in any order, so a closed campaign may rest on one that is still open.
    private void CloseCampaigns()
    {
        var ended = Plant.Inputs.Plant.Campaigns.Where(campaign =>
            campaign.End is { } end && clock.Resolve(end) <= Now
        );
        foreach (var campaign in ended.Where(campaign => campaign.Open && Below(8) > 0).ToList())
        {
            Plant.Change(campaign with { Open = false });
        }
    }

    private void CorrectCampaign()
    {
        var campaign = AnyOf(Plant.Inputs.Plant.Campaigns);
        var laterStart = PlantTime.From(clock.Resolve(campaign.Start).AddSeconds(Below(5 * SecondsPerHour)));
        var otherGauze = campaign.Gauze is null ? null : Rules.TestPlant.Palladium;
        Plant.Change(
            AnyOf([
                campaign with
                {
                    Start = laterStart,
                },
                campaign with
                {
                    Gauze = otherGauze,
                },
                campaign with
                {
                    Open = true,
                },
            ])
        );
    }

    private void ChangeSettings()
    {
        var plant = Plant.Inputs.Plant;
        var regulation = new Regulation
        {
            From = clock.At(Now).LocalDate().AddDays(-Below(30)),
            Kind = AnyOf(Enum.GetValues<RegulationKind>()),
            Limit = 6,
        };
        Plant[] changed =
        [
            plant with
            {
                Methodology = AnyOf(Methodology.Measured).Id,
            },
            plant with
            {
                DesignCapacityTonnesPerYear = 5000 + Below(50_000),
            },
            plant with
            {
                UncertaintyPercent = Below(8),
            },
            plant with
            {
                Gwp = 265 + Below(45),
            },
            plant with
            {
                CreditingStart = clock.At(Now).LocalDate().AddDays(-Below(400)),
            },
            plant with
            {
                Regulations = [regulation],
            },
        ];
        Plant.Change(AnyOf(changed));
    }
}
