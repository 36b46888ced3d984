using System.CommandLine;
using Ostwald.Cli.Calculating;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Cli.Auditing;

internal static class Export
{
    public static Command Command()
    {
        var (plant, campaign, workbook, report) = (
            Verb.Plant(),
            Verb.Campaign(),
            Calculate.Workbook(),
            Calculate.Report()
        );
        var bundle = new Option<string?>("--bundle")
        {
            Description = "Write an evidence bundle: for the latest statement, or with none for the present figures.",
            HelpName = "F.zip",
        };
        var statement = new Option<string?>("--statement")
        {
            Description = "Bundle this earlier statement.",
            HelpName = "ID",
        };
        var unsigned = new Option<bool>("--unsigned")
        {
            Description = "Bundle the present figures, even if there is a statement.",
        };
        return new Verb(
            "export",
            "Download a campaign's evidence.",
            "export my-plant P1 --bundle P1.zip",
            "export my-plant P1 --workbook my-plant.xlsx --report P1.pdf"
        )
        {
            plant,
            campaign,
            bundle,
            workbook,
            report,
            statement,
            unsigned,
        }.PrintsAsync(
            async parsed =>
            {
                var (plantId, campaignId) = (parsed.GetRequiredValue(plant), parsed.GetRequiredValue(campaign));
                (string? File, string Path)[] wanted =
                [
                    (
                        parsed.GetValue(bundle),
                        Gateway.Path(
                            $"plants/{plantId}/campaigns/{campaignId}/bundle",
                            ("statement", parsed.GetValue(statement)),
                            ("unsigned", parsed.GetValue(unsigned))
                        )
                    ),
                    (
                        parsed.GetValue(report),
                        Gateway.Path(
                            $"plants/{plantId}/reports/monitoring/{campaignId}",
                            ("format", Calculate.IsPdf(parsed.GetValue(report)) ? "pdf" : "html")
                        )
                    ),
                    (parsed.GetValue(workbook), Gateway.Path($"plants/{plantId}/reports/workbook")),
                ];
                BadInputException.Unless(
                    wanted.Any(one => one.File is not null),
                    "",
                    "Say what to export: --bundle, --workbook or --report."
                );
                BadInputException.Unless(
                    parsed.GetValue(statement) is null
                        || (parsed.GetValue(workbook) ?? parsed.GetValue(report)) is null,
                    "--statement",
                    "A workbook or report shows the present figures. Only a bundle can show a statement's."
                );
                using var gateway = new Gateway();
                if (parsed.GetValue(workbook) is not null)
                {
                    // The workbook is the whole plant's, so its route would not notice a campaign that does not exist.
                    (
                        await gateway.GetAsync<Contracts.Results.PlantResult>(
                            Gateway.Path($"plants/{plantId}/results", ("wait", 30))
                        )
                    ).Campaign(campaignId);
                }

                foreach (var (file, path) in wanted.Where(one => one.File is not null))
                {
                    await LocalFiles.WriteAsync(file!, target =>
                        gateway.ReadAsync(path, content => content.CopyToAsync(target))
                    );
                }

                return wanted.Select(one => one.File).OfType<string>().Select(file => new Written(file)).ToList();
            },
            files => files.ForEach(written => Show.Line($"Wrote {written.File}"))
        );
    }
}
