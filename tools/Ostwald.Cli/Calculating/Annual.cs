using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Results;

namespace Ostwald.Cli.Calculating;

internal static class Annual
{
    public static Command Command()
    {
        var verb = new Verb("annual", "Report a year's N2O emissions under the EU ETS.", "annual my-plant --year 2024")
        {
            Common.Folder,
            Common.Year,
            Common.Workbook,
            Common.Report,
        };
        return verb.PrintsAsync(RunAsync, Print);
    }

    private static async Task<AnnualResult> RunAsync(ParseResult parsed)
    {
        var folder = parsed.GetRequiredValue(Common.Folder);
        var year = ReportingYear.Of(Scheme.Ets, parsed.GetValue(Common.Year));
        var inputs = await PlantFolder.ReadAsync(folder);
        if (Documents.AreAsked(parsed))
        {
            await Documents.WriteAsync(inputs, folder, year.Id, parsed);
        }

        return inputs.Annual(year.Year);
    }

    private static void Print(AnnualResult annual)
    {
        Show.Heading($"{annual.Plant}, emissions in {annual.Year}");
        string[] figures =
        [
            Show.Number(annual.OperatingHours),
            Show.Number(annual.SubstitutedHours),
            Show.Number(annual.N2oTonnes, 3),
            Show.Number(annual.Co2eTonnes),
            Show.Number(annual.MeanKgPerHour, 2),
            Show.Number(annual.Tier),
        ];
        Show.Table([">Operating hours", ">Substituted", ">N2O, t", ">CO2e, t", ">Mean, kg/h", ">Tier"], [figures]);
        foreach (var outage in annual.Outages)
        {
            Show.Line($"Outage from {Show.Time(outage.From)} to {Show.Time(outage.To)}");
        }

        Show.Findings(annual.Findings);
    }
}
