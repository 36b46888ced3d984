using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Emissions;
using Ostwald.Crediting.Annual;

namespace Ostwald.Cli.Calculating;

internal static class CbamCommand
{
    private const int Decimals = 5;

    public static Command Command()
    {
        var verb = new Verb(
            "cbam",
            "Report the emissions embedded in a year's acid under the EU's CBAM.",
            "cbam my-plant --year 2026",
            "cbam my-plant --year 2026 --report 2026.pdf --workbook 2026.xlsx",
            "cbam --plant my-plant --year 2026"
        )
        {
            FolderOrPlant.Folder,
            Common.Year,
            FolderOrPlant.Plant,
            Common.Workbook,
            Common.Report,
        };
        return verb.PrintsAsync(RunAsync, Print);
    }

    private static async Task<CbamResult> RunAsync(ParseResult parsed)
    {
        var year = ReportingYear.Of(Scheme.Cbam, parsed.GetValue(Common.Year));
        if (FolderOrPlant.FolderOf(parsed) is not { } folder)
        {
            return await Gateway.AskAsync<CbamResult>(
                Gateway.Path($"plants/{parsed.GetValue(FolderOrPlant.Plant)}/cbam/{year.Year}")
            );
        }

        var inputs = await PlantFolder.ReadAsync(folder);
        if (Documents.AreAsked(parsed))
        {
            await Documents.WriteAsync(inputs, folder, year.Id, parsed);
        }

        return new ReportedYear(inputs, year).AsOf(TimeProvider.System.GetUtcNow()).Cbam!;
    }

    private static void Print(CbamResult cbam)
    {
        Show.Heading($"{cbam.Plant}, emissions embedded in the acid of {cbam.Year}");
        List<string[]> rows =
        [
            ["Acid, t at 100%", Show.Number(cbam.AcidTonnes)],
            ["N2O, t CO2e", Show.Number(cbam.N2oTonnesCo2e)],
            ["Direct, t CO2e/t", Show.Number(cbam.DirectPerTonne, Decimals)],
            ["Indirect, t CO2e/t", Show.Number(cbam.IndirectPerTonne, Decimals)],
            ["Embedded, t CO2e/t", Show.Number(cbam.EmbeddedPerTonne, Decimals)],
            ["Embedded, t CO2e/kg nitrogen", Show.Number(cbam.EmbeddedPerKgNitrogen, 8)],
            ["Free allocation, t CO2e/t", Show.Number(cbam.FreeAllocationPerTonne, Decimals)],
        ];
        if (cbam.AgainstDefault is { } compared)
        {
            rows.Add(["Saving against the default value, t CO2e/t", Show.Number(compared.SavingPerTonne, Decimals)]);
        }

        Show.Table(["Figure", ">Value"], rows);
        Show.Findings(cbam.Findings);
    }
}
