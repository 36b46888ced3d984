namespace Ostwald.Simulator;

/// <summary>
/// What a synthetic plant is like. The defaults are the averages that the ZAK plant's design document publishes.
/// </summary>
public sealed record PlantDesign(string Id, string Name, int Seed)
{
    public string TimeZone { get; init; } = "Europe/Warsaw";

    public string Methodology { get; init; } = "am0034-v5";

    public DateOnly FirstDay { get; init; } = new(2020, 3, 2);

    public int HistoricCampaigns { get; init; } = 5;

    public int ProjectCampaigns { get; init; } = 3;

    /// <summary>With trips, 213 days give about ZAK's 5,061 operating hours.</summary>
    public int CampaignDays { get; init; } = 213;

    public int IntervalSeconds { get; init; } = 3600;

    public double FlowNm3PerHour { get; init; } = 80_498;

    public double ConcentrationMgPerNm3 { get; init; } = 2179;

    public double AcidTonnesPerHour { get; init; } = 107_972.0 / 5061;

    public double AbatementPercent { get; init; } = 85;

    public double UncertaintyPercent { get; init; } = 4.52;

    /// <summary>Logs ppm and m/s with the stack's temperature, as in Alberta.</summary>
    public bool FieldUnits { get; init; }

    /// <summary>Gives acid by a daily log, and not by a meter.</summary>
    public bool ProductionLog { get; init; }

    /// <summary>Adds part load, slow start-ups, and meters that are a little off and are recalibrated.</summary>
    public bool Imperfect { get; init; }

    public bool LastCampaignOpen { get; init; }

    /// <summary>An open campaign has readings for half the usual length.</summary>
    public int OpenCampaignDays => CampaignDays / 2;

    public static IReadOnlyList<PlantDesign> Demonstration { get; } =
    [
        new("demo-zak", "Synthetic plant with ZAK's published averages", Seed: 1),
        new("demo-alberta", "Synthetic plant in Alberta", Seed: 2)
        {
            TimeZone = "America/Edmonton",
            Methodology = "alberta-2009",
            FirstDay = new(2023, 1, 9),
            HistoricCampaigns = 3,
            ProjectCampaigns = 4,
            CampaignDays = 120,
            IntervalSeconds = 900,
            FlowNm3PerHour = 101_000,
            ConcentrationMgPerNm3 = 1770,
            AcidTonnesPerHour = 29.5,
            AbatementPercent = 80,
            UncertaintyPercent = 5.8,
            FieldUnits = true,
        },
        new("demo-india", "Synthetic plant in India", Seed: 3)
        {
            TimeZone = "Asia/Kolkata",
            Methodology = "am0034-v3.4",
            FirstDay = new(2023, 4, 3),
            HistoricCampaigns = 4,
            ProjectCampaigns = 5,
            CampaignDays = 95,
            FlowNm3PerHour = 47_000,
            ConcentrationMgPerNm3 = 2600,
            AcidTonnesPerHour = 13.8,
            AbatementPercent = 88,
            UncertaintyPercent = 4,
            ProductionLog = true,
            LastCampaignOpen = true,
        },
    ];

    /// <summary>The plant that <c>tools/run</c> goes on feeding, a reading a minute.</summary>
    public static PlantDesign Live { get; } =
        new("demo-live", "Synthetic plant with a failing catalyst", Seed: 4)
        {
            HistoricCampaigns = 2,
            ProjectCampaigns = 3,
            CampaignDays = 30,
            IntervalSeconds = 60,
            LastCampaignOpen = true,
        };

    /// <summary>A plant that has always had its catalyst, works to a benchmark, and sells into the EU.</summary>
    public static PlantDesign Border { get; } =
        new("demo-border", "Synthetic plant with a stated baseline, under CBAM", Seed: 5)
        {
            TimeZone = "Africa/Cairo",
            Methodology = "stated-baseline",
            StatedKgPerTonne = 3,
            FirstDay = new(2026, 1, 1),
            HistoricCampaigns = 0,
            CampaignDays = 115,
            AbatementPercent = 90,
            UncertaintyPercent = 3,
        };

    /// <summary>With it, the plant has no baseline campaign, and has a cbam.json.</summary>
    public double? StatedKgPerTonne { get; init; }

    internal int BaselineCampaigns => StatedKgPerTonne is null ? 1 : 0;

    /// <summary>Whether it states what it expects to earn in each year.</summary>
    public bool HasPlan { get; init; }

    /// <summary>The same plant with a plan, moved in time so that its readings end on the day before.</summary>
    public PlantDesign EndingBefore(DateOnly day)
    {
        var lastStartsAfterDays =
            (HistoricCampaigns + BaselineCampaigns + ProjectCampaigns - 1)
            * (CampaignDays + SyntheticSettings.GauzeChangeDays);
        var days = lastStartsAfterDays + (LastCampaignOpen ? OpenCampaignDays : CampaignDays);
        return this with { FirstDay = day.AddDays(-1 - days), HasPlan = true };
    }

    /// <summary>The share of the N2O formed that reaches the stack.</summary>
    internal double ShareEmitted(bool abated) => abated ? 1 - (AbatementPercent / 100) : 1;
}
