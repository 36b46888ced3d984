using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.MonitoringPeriods;
using Ostwald.Crediting.Results;

namespace Ostwald.Cli.Calculating;

internal static class PeriodCommand
{
    public static Command Command()
    {
        var verb = new Verb(
            "period",
            "Calculate a monitoring period's reduction, from one local day through another.",
            "period my-plant --from 2024-01-01 --to 2024-06-30",
            "period my-plant --from 2024-01-01 --to 2024-06-30 --report H1.pdf --workbook H1.xlsx",
            "period --plant my-plant --from 2024-01-01 --to 2024-06-30"
        )
        {
            FolderOrPlant.Folder,
            SubjectOptions.From,
            SubjectOptions.To,
            FolderOrPlant.Plant,
            Common.Methodology,
            Common.Notes,
            Common.Workbook,
            Common.Report,
        };
        return verb.PrintsAsync(RunAsync, (period, parsed) => Print(period, parsed.GetValue(Common.Notes)));
    }

    private static async Task<PeriodResult> RunAsync(ParseResult parsed)
    {
        var period = SubjectOptions.PeriodOf(parsed);
        var methodology = parsed.GetValue(Common.Methodology);
        if (FolderOrPlant.FolderOf(parsed) is not { } folder)
        {
            var plant = parsed.GetValue(FolderOrPlant.Plant);
            return await Gateway.AskAsync<PeriodResult>(
                Gateway.Path($"plants/{plant}/periods/{period.Id}", ("methodology", methodology))
            );
        }

        var inputs = await PlantFolder.ReadAsync(folder);
        if (Documents.AreAsked(parsed))
        {
            await Documents.WriteAsync(inputs, folder, period.Id, parsed);
        }

        var ledger = inputs.Calculate(methodology);
        return ledger.Period(period).WithFindings(ledger.Result());
    }

    private static void Print(PeriodResult period, bool withNotes)
    {
        Show.Heading(
            $"{period.Plant}, {period.From:O} through {period.To:O}{(period.Provisional ? ", provisional" : "")}"
        );
        Show.Table(
            ["Campaign", ">Hours", ">Credited acid\nt", ">Baseline\nt CO2e", ">Project\nt CO2e", ">Reduction\nt CO2e"],
            period.Campaigns.Select(PartRow)
        );
        Show.Reduction(period.ReductionTonnesCo2e, period.Vintages);
        Show.Findings(period.Findings ?? [], withNotes);
    }

    private static string[] PartRow(PeriodPart part) =>
        [
            part.Id,
            Show.Number(part.OperatingHours),
            Show.Number(part.CreditedAcidTonnes),
            Show.Number(part.BaselineTonnesCo2e, 1),
            Show.Number(part.ProjectTonnesCo2e, 1),
            Show.Number(part.ReductionTonnesCo2e, 1),
        ];
}
