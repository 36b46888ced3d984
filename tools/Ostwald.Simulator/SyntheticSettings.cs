using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Settings;

namespace Ostwald.Simulator;

/// <summary>The plant.json of a synthetic plant.</summary>
internal static class SyntheticSettings
{
    public const double StackAreaM2 = 1.131;
    public const double StackKPa = 92;

    public const int GauzeChangeDays = 3;
    private const string Evidence = "Synthetic evidence";

    // The design capacity is this many thousand hours of normal production, a little more than a year holds.
    private const double CapacityThousandHours = 8.9;

    private static readonly TimeOnly CampaignStartTime = new(6, 0);

    public static Plant Of(PlantDesign design)
    {
        var campaigns = CampaignsOf(design);
        var firstCredited = campaigns.Find(campaign => campaign.Kind == CampaignKind.Project) ?? campaigns[^1];
        var creditingStart = DateOnly.FromDateTime(firstCredited.Start.Local);
        var plant = new Plant
        {
            Id = design.Id,
            Name = design.Name,
            Synthetic = true,
            TimeZone = design.TimeZone,
            Methodology = design.Methodology,
            DesignCapacityTonnesPerYear = Math.Round(design.AcidTonnesPerHour * CapacityThousandHours) * 1000,
            DesignCapacitySource = Evidence,
            CatalystInstalled = creditingStart,
            StatedBaseline = design.StatedKgPerTonne is { } factor
                ? new StatedBaseline { Source = Evidence, Factors = [new StatedFactor(creditingStart, factor)] }
                : null,
            Project = design.HasPlan ? new ProjectDetails { ExAnte = PlanOf(design, creditingStart) } : null,
            QualityAssurancePlan = Evidence,
            Specification = new Envelope
            {
                OxidationTemperatureC = new PermittedRange(860, 920),
                OxidationPressureKPa = new PermittedRange(300, 480),
                Source = Evidence,
            },
            CreditingStart = creditingStart,
            UncertaintyPercent = design.UncertaintyPercent,
            UncertaintyKind = design.FieldUnits ? UncertaintyKind.Expanded : UncertaintyKind.Combined,
            OperatingTemperatureC = 800,
            StackAreaM2 = design.FieldUnits ? StackAreaM2 : null,
            Readings = new ReadingsLayout
            {
                IntervalSeconds = design.IntervalSeconds,
                Time = new TimeColumn { Column = "time" },
                Channels = ChannelsOf(design),
            },
            Campaigns = campaigns,
        };

        var assessed = new PlantTime(creditingStart.ToDateTime(TimeOnly.MinValue), null);
        var conditionsMet = Applicability
            .Of(plant, Methodology.Named(design.Methodology))
            .Select(condition => new ApplicabilityRecord(assessed, condition.Id, true, Evidence));
        var scenario = new BaselineScenarioRecord(assessed, "N2O goes on being vented", true, Evidence);
        return plant with { Records = [.. conditionsMet, scenario] };
    }

    private static ExAnteReductions PlanOf(PlantDesign design, DateOnly creditingStart)
    {
        const double PlannedHoursPerDay = 21;
        const double Gwp = 310;
        const int Years = 10;
        var formedTonnesPerHour = design.FlowNm3PerHour * design.ConcentrationMgPerNm3 / 1e9;
        var baselineTonnesPerHour = (design.StatedKgPerTonne / 1000 * design.AcidTonnesPerHour) ?? formedTonnesPerHour;
        var abatedTonnesPerHour = baselineTonnesPerHour - (formedTonnesPerHour * design.ShareEmitted(abated: true));
        double TonnesIn(int year)
        {
            var first = Math.Max(creditingStart.DayNumber, new DateOnly(year, 1, 1).DayNumber);
            var days = new DateOnly(year + 1, 1, 1).DayNumber - first;
            return Math.Round(abatedTonnesPerHour * Gwp * PlannedHoursPerDay * days);
        }

        return new ExAnteReductions
        {
            TonnesCo2eByYear = Enumerable.Range(creditingStart.Year, Years).ToDictionary(year => year, TonnesIn),
            Source = Evidence,
        };
    }

    private static List<Campaign> CampaignsOf(PlantDesign design)
    {
        var campaigns = new List<Campaign>();
        Add("H", CampaignKind.Historic, design.HistoricCampaigns);
        Add("B", CampaignKind.Baseline, design.BaselineCampaigns);
        Add("P", CampaignKind.Project, design.ProjectCampaigns);
        if (design.LastCampaignOpen)
        {
            campaigns[^1] = campaigns[^1] with { End = null };
        }

        return campaigns;

        void Add(string idPrefix, CampaignKind kind, int count)
        {
            for (var number = 1; number <= count; number++)
            {
                campaigns.Add(CampaignOf(design, $"{idPrefix}{number}", kind, campaignsBefore: campaigns.Count));
            }
        }
    }

    private static Campaign CampaignOf(PlantDesign design, string id, CampaignKind kind, int campaignsBefore)
    {
        var firstDay = design.FirstDay.AddDays(campaignsBefore * (design.CampaignDays + GauzeChangeDays));
        var start = firstDay.ToDateTime(CampaignStartTime);
        return new Campaign
        {
            Id = id,
            Kind = kind,
            Start = new PlantTime(start, null),
            End = new PlantTime(start.AddDays(design.CampaignDays), null),
            Gauze = new Gauze
            {
                Supplier = "Supplier A",
                Composition = new Dictionary<string, double> { ["Pt"] = 90, ["Rh"] = 10 },
            },
        };
    }

    private static Dictionary<Channel, ChannelMapping> ChannelsOf(PlantDesign design)
    {
        var channels = new Dictionary<Channel, ChannelMapping>
        {
            [Channel.N2o] = new()
            {
                Column = "N2O",
                Unit = design.FieldUnits ? "ppm" : "mg/Nm3",
                Min = 0,
            },
            [Channel.Flow] = new() { Column = "STACK_FLOW", Unit = design.FieldUnits ? "m/s" : "Nm3/h" },
            [Channel.OxidationTemperature] = new() { Column = "OX_TEMP", Unit = "degC" },
            [Channel.OxidationPressure] = new() { Column = "OX_PRESS", Unit = "kPa" },
            [Channel.AmmoniaFlow] = new() { Column = "NH3_FLOW", Unit = "t/h" },
            [Channel.AmmoniaAirRatio] = new() { Column = "NH3_AIR", Unit = "%" },
        };
        if (!design.ProductionLog)
        {
            channels[Channel.Acid] = new() { Column = "HNO3", Unit = "t/h" };
        }

        if (design.FieldUnits)
        {
            channels[Channel.StackTemperature] = new() { Column = "STACK_TEMP", Unit = "degC" };
            channels[Channel.StackPressure] = new() { Constant = StackKPa, Unit = "kPa" };
        }

        return channels;
    }
}
