using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Time;

namespace Ostwald.Plants.Hours;

/// <summary>When a plant ran and what it made, campaign by campaign. Every later rule starts from this.</summary>
public sealed class PlantOperation
{
    public PlantOperation(
        Plant plant,
        Methodology methodology,
        PlantReadings readings,
        IReadOnlyList<CalibrationFunction> functions
    )
    {
        Plant = plant;
        Methodology = methodology;
        Readings = readings;
        Clock = PlantClock.For(plant.TimeZone);
        Hours = new HourTable(readings, Clock, ValidHourShare, functions);
        Operating = new OperatingHours(plant, readings);

        var runs = plant
            .Campaigns.OrderBy(campaign => Clock.Resolve(campaign.Start))
            .Select(campaign => (Campaign: campaign, Hours: OperatingHoursOf(campaign)))
            .ToList();
        Acid = new AcidProduction(plant, readings, runs.SelectMany(run => run.Hours));
        Campaigns = runs.ConvertAll(run => new CampaignRun(
            run.Campaign,
            Clock.Resolve(run.Campaign.Start),
            EndOf(run.Campaign),
            run.Hours.ConvertAll(Acid.Of)
        ));
    }

    public Plant Plant { get; }

    public Methodology Methodology { get; }

    public PlantReadings Readings { get; }

    public PlantClock Clock { get; }

    public HourTable Hours { get; }

    public OperatingHours Operating { get; }

    public AcidProduction Acid { get; }

    /// <summary>In time order.</summary>
    public IReadOnlyList<CampaignRun> Campaigns { get; }

    public double ValidHourShare => Plant.ValidHourShare ?? Methodology.ValidHourShare;

    private List<Hour> OperatingHoursOf(Campaign campaign)
    {
        var starts = Clock.Hours(Clock.Resolve(campaign.Start), EndOf(campaign));
        return Operating.Among([.. starts.Select(Hours.At)], campaign.Kind);
    }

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
