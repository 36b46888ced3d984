using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Settings;
using Ostwald.Plants.Time;

namespace Ostwald.Simulator;

/// <summary>Writes a plant folder. The same design always gives the same bytes.</summary>
public static class SyntheticPlant
{
    private const int GauzeChangeDays = 3;
    private const double StackAreaM2 = 1.131;
    private const double StackKPa = 92;
    private const double AcidStrengthPercent = 58;

    public static void Write(PlantDesign design, string folder)
    {
        Directory.CreateDirectory(Path.Combine(folder, "readings"));
        var (plant, process, clock) = (PlantOf(design), new Process(design), PlantClock.For(design.TimeZone));
        var acidByDay = new SortedDictionary<DateOnly, double>();
        foreach (var campaign in plant.Campaigns)
        {
            var start = clock.Resolve(campaign.Start);
            using var file = new StreamWriter(
                Path.Combine(folder, "readings", $"{campaign.Id}.csv"),
                append: false,
                new System.Text.UTF8Encoding(false),
                1 << 20
            )
            {
                NewLine = "\n",
            };
            file.WriteLine(
                $"time,N2O,STACK_FLOW,OX_TEMP,OX_PRESS,NH3_FLOW,NH3_AIR{(design.ProductionLog ? "" : ",HNO3")}{(design.FieldUnits ? ",STACK_TEMP" : "")}"
            );
            foreach (
                var reading in process.Campaign(
                    start,
                    campaign.End is { } end ? clock.Resolve(end) : start.AddDays(design.CampaignDays / 2),
                    abated: campaign.Kind == CampaignKind.Project
                )
            )
            {
                var time = clock.At(reading.Time);
                file.WriteLine(Row(design, time, reading));
                acidByDay[time.LocalDate()] =
                    acidByDay.GetValueOrDefault(time.LocalDate())
                    + (reading.AcidTonnesPerHour * design.IntervalSeconds / 3600);
            }
        }

        if (design.ProductionLog)
        {
            File.WriteAllLines(
                Path.Combine(folder, "production.csv"),
                acidByDay
                    .Select(day =>
                        $"{day.Key:yyyy-MM-dd},{day.Value * 100 / AcidStrengthPercent:0.0},{AcidStrengthPercent}"
                    )
                    .Prepend("date,tonnes,concentrationPercent")
            );
        }

        File.WriteAllBytes(Path.Combine(folder, "plant.json"), OstwaldJson.WriteIndented(plant));
        File.WriteAllBytes(
            Path.Combine(folder, "qa.json"),
            OstwaldJson.WriteIndented(new SyntheticTests(design, plant, process).Make())
        );
    }

    public static Plant PlantOf(PlantDesign design)
    {
        var campaigns = CampaignsOf(design).ToList();
        var crediting = DateOnly.FromDateTime(
            (campaigns.Find(campaign => campaign.Kind == CampaignKind.Project) ?? campaigns[^1]).Start.Local
        );
        var plant = new Plant
        {
            Id = design.Id,
            Name = design.Name,
            Synthetic = true,
            TimeZone = design.TimeZone,
            Methodology = design.Methodology,
            DesignCapacityTonnesPerYear = Math.Round(design.AcidTonnesPerHour * 8.9) * 1000,
            CreditingStart = crediting,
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
        var assessed = new PlantTime(crediting.ToDateTime(TimeOnly.MinValue), null);
        return plant with
        {
            Records =
            [
                .. Applicability
                    .Of(plant, Methodology.Named(design.Methodology))
                    .Select(condition => new ApplicabilityRecord(assessed, condition.Id, true, "Synthetic evidence")),
                new BaselineScenarioRecord(assessed, "N2O goes on being vented", true, "Synthetic evidence"),
            ],
        };
    }

    private static IEnumerable<Campaign> CampaignsOf(PlantDesign design)
    {
        var kinds = Enumerable
            .Repeat(CampaignKind.Historic, design.HistoricCampaigns)
            .Append(CampaignKind.Baseline)
            .Concat(Enumerable.Repeat(CampaignKind.Project, design.ProjectCampaigns))
            .ToList();
        return kinds.Select(
            (kind, index) =>
            {
                var start = design
                    .FirstDay.AddDays(index * (design.CampaignDays + GauzeChangeDays))
                    .ToDateTime(new TimeOnly(6, 0));
                return new Campaign
                {
                    Id = $"{$"{kind}"[0]}{kinds.Take(index + 1).Count(earlier => earlier == kind)}",
                    Kind = kind,
                    Start = new PlantTime(start, null),
                    End =
                        design.LastCampaignOpen && index == kinds.Count - 1
                            ? null
                            : new PlantTime(start.AddDays(design.CampaignDays), null),
                    Gauze = new Gauze
                    {
                        Supplier = "Supplier A",
                        Composition = new Dictionary<string, double> { ["Pt"] = 90, ["Rh"] = 10 },
                    },
                };
            }
        );
    }

    private static Dictionary<Channel, ChannelMapping> ChannelsOf(PlantDesign design) =>
        new Dictionary<Channel, ChannelMapping?>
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
            [Channel.Acid] = design.ProductionLog ? null : new() { Column = "HNO3", Unit = "t/h" },
            [Channel.StackTemperature] = design.FieldUnits ? new() { Column = "STACK_TEMP", Unit = "degC" } : null,
            [Channel.StackPressure] = design.FieldUnits ? new() { Constant = StackKPa, Unit = "kPa" } : null,
        }
            .Where(channel => channel.Value is not null)
            .ToDictionary(channel => channel.Key, channel => channel.Value!);

    private static string Row(PlantDesign design, DateTimeOffset time, Reading reading)
    {
        var concentration = design.FieldUnits
            ? reading.MgPerNm3 * Gas.MolarVolumeM3PerKmol / Gas.N2oKgPerKmol
            : reading.MgPerNm3;
        var flow = design.FieldUnits
            ? $"{reading.Nm3PerHour * (Gas.NormalKelvin + reading.StackC) / Gas.NormalKelvin * Gas.NormalKPa / StackKPa / StackAreaM2 / 3600:F3}"
            : $"{reading.Nm3PerHour:F1}";
        return $"{time:yyyy-MM-dd'T'HH:mm:sszzz},{(concentration is { } value ? $"{value:F1}" : "Bad")},{flow},{reading.TemperatureC:F1},{reading.PressureKPa:F3},{reading.AmmoniaTonnesPerHour:F3},{reading.RatioPercent:F3}"
            + (design.ProductionLog ? "" : $",{reading.AcidTonnesPerHour:F3}")
            + (design.FieldUnits ? $",{reading.StackC:F1}" : "");
    }
}
