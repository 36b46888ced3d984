using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Events.Keeping;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Time;

namespace Ostwald.Plants.Hours;

/// <summary>When a plant ran and what it made, campaign by campaign. Every later rule starts from this.</summary>
public sealed class PlantOperation
{
    // A logged day of production ties a campaign's last hours to the rest of their day. No day is longer than this.
    private static readonly TimeSpan LongestDay = TimeSpan.FromHours(48);

    /// <param name="memo">Keeps what is worked out for closed campaigns.</param>
    public PlantOperation(
        Plant plant,
        Methodology methodology,
        PlantReadings readings,
        IReadOnlyList<CalibrationFunction> functions,
        Memo? memo = null
    )
    {
        Plant = plant;
        Methodology = methodology;
        Readings = readings;
        Memo = memo ?? Memo.None;
        Clock = PlantClock.For(plant.TimeZone);
        Hours = new HourTable(readings, Clock, ValidHourShare, functions);
        Operating = new OperatingHours(plant, readings);

        var spans = plant.Campaigns.Select(SpanOf).OrderBy(span => span.Start).ToList();
        Acid = new AcidProduction(plant, readings, spans.Select(span => span.OperatingStarts));
        Campaigns = spans.ConvertAll(span => new CampaignRun(span, Acid));
    }

    public Plant Plant { get; }

    public Methodology Methodology { get; }

    public PlantReadings Readings { get; }

    public Memo Memo { get; }

    public PlantClock Clock { get; }

    public HourTable Hours { get; }

    public OperatingHours Operating { get; }

    public AcidProduction Acid { get; }

    /// <summary>In time order.</summary>
    public IReadOnlyList<CampaignRun> Campaigns { get; }

    public double ValidHourShare => Plant.ValidHourShare ?? Methodology.ValidHourShare;

    /// <summary>The channels that are stated, and not measured.</summary>
    public Channel[] ConstantChannels =>
        [.. Readings.Channels.Where(mapped => mapped.Value.Constant).Select(mapped => mapped.Key).Order()];

    public bool IsOpen(string? campaignId) => Campaigns.Any(run => run.Campaign.Open && run.Id == campaignId);

    /// <summary>
    /// A hash of all the readings that can bear on a closed campaign or on the envelope. A new hour of an open
    /// campaign leaves it as it is, and it needs no campaign to be calculated.
    /// </summary>
    public string SettledReadingsFingerprint()
    {
        var settled = Campaigns.Where(run => !run.Campaign.Open || run.Kind == CampaignKind.Historic).ToList();
        if (settled.Count == 0)
        {
            return "";
        }

        var horizon = settled.Max(run => run.End) + LongestDay;
        var hours = Hours.FingerprintBetween(DateTimeOffset.MinValue.AddDays(1), horizon, Memo.None);
        var production = ReadingsSnapshot.Encode(
            Readings.Production.Values.Where(day => day.Date <= horizon.LocalDate())
        );

        // Whether an hour without a signal operated is decided by the next hour that has one, however late it comes.
        var nextState = Hours.From(horizon).Select(Operating.Operates).FirstOrDefault(state => state is not null);
        return Fingerprints.Of((hours, production, nextState, Hours.End > horizon));
    }

    private CampaignSpan SpanOf(Campaign campaign) =>
        new(campaign, Clock.Resolve(campaign.Start), EndOf(campaign), Hours, Operating, Memo);

    // Hours still to come are not downtime, so an open campaign stops at the latest reading.
    private DateTimeOffset EndOf(Campaign campaign)
    {
        var start = Clock.Resolve(campaign.Start);
        var endOfReadings = Hours.End > start ? Hours.End.Value : start;
        if (campaign.End is not { } stated)
        {
            return endOfReadings;
        }

        var end = Clock.Resolve(stated);
        return campaign.Open && endOfReadings <= end ? endOfReadings : end;
    }
}
