using System.Text;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Simulator;

/// <summary>Writes a plant folder. The same design always gives the same bytes.</summary>
public static class SyntheticPlant
{
    private const int SecondsPerHour = 3600;
    private const int FileBufferSize = 1 << 20;
    private const double AcidStrengthPercent = 58;

    public static void Write(PlantDesign design, string folder)
    {
        var plant = PlantOf(design);
        var process = new PlantProcess(design);
        var imperfections = design.Imperfect ? new Imperfections(design) : null;
        var (acidTonnesByDay, ammoniaTonnesByYear) = WriteReadings(
            design,
            plant,
            process,
            imperfections,
            Path.Combine(folder, "readings")
        );
        if (design.ProductionLog)
        {
            WriteProduction(acidTonnesByDay, Path.Combine(folder, "production.csv"));
        }

        if (design.StatedKgPerTonne is not null)
        {
            File.WriteAllBytes(
                Path.Combine(folder, "cbam.json"),
                OstwaldJson.WriteIndented(SyntheticCbam.Of(ammoniaTonnesByYear))
            );
        }

        File.WriteAllBytes(Path.Combine(folder, "plant.json"), OstwaldJson.WriteIndented(plant));
        var quality = new SyntheticTests(design, plant, process).Make(imperfections?.Calibrations ?? []);
        File.WriteAllBytes(Path.Combine(folder, "qa.json"), OstwaldJson.WriteIndented(quality));
    }

    public static Plant PlantOf(PlantDesign design) => SyntheticSettings.Of(design);

    /// <summary>Writes a file for each campaign. Returns each local day's pure acid, and each year's ammonia.</summary>
    private static (SortedDictionary<DateOnly, double> AcidTonnes, Dictionary<int, double> AmmoniaTonnes) WriteReadings(
        PlantDesign design,
        Plant plant,
        PlantProcess process,
        Imperfections? imperfections,
        string folder
    )
    {
        Directory.CreateDirectory(folder);
        var clock = PlantClock.For(design.TimeZone);
        var acidTonnesByDay = new SortedDictionary<DateOnly, double>();
        var ammoniaTonnesByYear = new Dictionary<int, double>();
        foreach (var campaign in plant.Campaigns)
        {
            var start = clock.Resolve(campaign.Start);
            var end = campaign.End is { } stated ? clock.Resolve(stated) : start.AddDays(design.OpenCampaignDays);
            using var file = CreateCsv(Path.Combine(folder, $"{campaign.Id}.csv"));
            file.WriteLine(Header(design));
            var readings = process.Campaign(start, end, abated: campaign.Kind == CampaignKind.Project);
            foreach (var reading in imperfections?.Apply(readings, campaign, start) ?? readings)
            {
                var time = clock.At(reading.Time);
                file.WriteLine(Row(design, time, reading));

                var day = time.LocalDate();
                var acidTonnes = reading.AcidTonnesPerHour * design.IntervalSeconds / SecondsPerHour;
                acidTonnesByDay[day] = acidTonnesByDay.GetValueOrDefault(day) + acidTonnes;
                var ammoniaTonnes = reading.AmmoniaTonnesPerHour * design.IntervalSeconds / SecondsPerHour;
                ammoniaTonnesByYear[day.Year] = ammoniaTonnesByYear.GetValueOrDefault(day.Year) + ammoniaTonnes;
            }
        }

        return (acidTonnesByDay, ammoniaTonnesByYear);
    }

    private static void WriteProduction(SortedDictionary<DateOnly, double> acidTonnesByDay, string file)
    {
        List<string> lines = ["date,tonnes,concentrationPercent"];
        foreach (var (day, acidTonnes) in acidTonnesByDay)
        {
            var solutionTonnes = acidTonnes * 100 / AcidStrengthPercent;
            lines.Add($"{day:yyyy-MM-dd},{solutionTonnes:0.0},{AcidStrengthPercent}");
        }

        File.WriteAllLines(file, lines);
    }

    private static StreamWriter CreateCsv(string path)
    {
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return new StreamWriter(path, append: false, encoding, FileBufferSize) { NewLine = "\n" };
    }

    private static string Header(PlantDesign design)
    {
        var acid = design.ProductionLog ? "" : ",HNO3";
        var stackTemperature = design.FieldUnits ? ",STACK_TEMP" : "";
        return $"time,N2O,STACK_FLOW,OX_TEMP,OX_PRESS,NH3_FLOW,NH3_AIR{acid}{stackTemperature}";
    }

    private static string Row(PlantDesign design, DateTimeOffset time, Reading reading)
    {
        var concentration = design.FieldUnits ? PpmOf(reading) : reading.MgPerNm3;
        var n2o = concentration is { } value ? $"{value:F1}" : "Bad";
        var flow = design.FieldUnits ? $"{MetresPerSecondOf(reading):F3}" : $"{reading.Nm3PerHour:F1}";
        var acid = design.ProductionLog ? "" : $",{reading.AcidTonnesPerHour:F3}";
        var stackTemperature = design.FieldUnits ? $",{reading.StackC:F1}" : "";
        return $"{time:yyyy-MM-dd'T'HH:mm:sszzz},{n2o},{flow},{reading.TemperatureC:F1},{reading.PressureKPa:F3},"
            + $"{reading.AmmoniaTonnesPerHour:F3},{reading.RatioPercent:F3}{acid}{stackTemperature}";
    }

    private static double? PpmOf(Reading reading) => reading.MgPerNm3 * Gas.MolarVolumeM3PerKmol / Gas.N2oKgPerKmol;

    private static double MetresPerSecondOf(Reading reading)
    {
        var stackKelvin = Gas.NormalKelvin + reading.StackC;
        var m3PerHour =
            reading.Nm3PerHour * stackKelvin / Gas.NormalKelvin * Gas.NormalKPa / SyntheticSettings.StackKPa;
        return m3PerHour / SyntheticSettings.StackAreaM2 / SecondsPerHour;
    }
}
