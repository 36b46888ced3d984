using System.CommandLine;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Results;

namespace Ostwald.Cli.Calculating;

internal static class Annual
{
    public static Command Command()
    {
        var (folder, year) = (
            Verb.Folder(),
            new Option<int>("--year") { Description = "The local calendar year.", Required = true }
        );
        return new Verb("annual", "Report a year's N2O emissions under the EU ETS.", "annual my-plant --year 2024")
        {
            folder,
            year,
        }.PrintsAsync(
            async parsed =>
                (await PlantFolder.ReadAsync(parsed.GetRequiredValue(folder))).Annual(parsed.GetValue(year)),
            Print
        );
    }

    private static void Print(AnnualResult annual)
    {
        Show.Heading($"{annual.Plant}, emissions in {annual.Year}");
        Show.Table(
            [">Operating hours", ">Substituted", ">N2O, t", ">CO2e, t", ">Mean, kg/h", ">Tier"],
            [
                [
                    Show.Number(annual.OperatingHours),
                    Show.Number(annual.SubstitutedHours),
                    Show.Number(annual.N2oTonnes, 3),
                    Show.Number(annual.Co2eTonnes),
                    Show.Number(annual.MeanKgPerHour, 2),
                    Show.Number(annual.Tier),
                ],
            ]
        );
        annual
            .Outages.ToList()
            .ForEach(outage => Show.Line($"Outage from {Show.Time(outage.From)} to {Show.Time(outage.To)}"));
        Show.Findings(annual.Findings);
    }
}
