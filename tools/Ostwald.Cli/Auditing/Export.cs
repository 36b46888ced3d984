using System.CommandLine;
using Ostwald.Audit.Verifying;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Loading;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;

namespace Ostwald.Cli.Auditing;

internal static class Export
{
    private static readonly Option<string?> BundleOption = new("--bundle")
    {
        Description = "Write an evidence bundle: for the latest statement, or with none for the present figures.",
        HelpName = "F.zip",
    };

    private static readonly Option<string?> StatementOption = new("--statement")
    {
        Description = "Bundle this earlier statement.",
        HelpName = "ID",
    };

    private static readonly Option<bool> UnsignedOption = new("--unsigned")
    {
        Description = "Bundle the present figures, even if there is a statement.",
    };

    public static Command Command()
    {
        var verb = new Verb(
            "export",
            "Download the evidence of a campaign, monitoring period or year.",
            "export my-plant P1 --bundle P1.zip",
            "export my-plant P1 --workbook my-plant.xlsx --report P1.pdf",
            "export my-plant --from 2024-01-01 --to 2024-06-30 --bundle H1.zip"
        )
        {
            Common.Plant,
            SubjectOptions.Campaign,
            SubjectOptions.From,
            SubjectOptions.To,
            SubjectOptions.Cbam,
            SubjectOptions.Ets,
            BundleOption,
            Common.Workbook,
            Common.Report,
            StatementOption,
            UnsignedOption,
        };
        return verb.PrintsAsync(RunAsync, files => Show.Lines("Wrote ", files.Select(written => written.File)));
    }

    private static async Task<List<WrittenFile>> RunAsync(ParseResult parsed)
    {
        var plant = parsed.GetRequiredValue(Common.Plant);
        var subject = SubjectOptions.IdOf(parsed);
        MonitoringPeriod.IsId(subject, out var period);
        ReportingYear.IsId(subject, out var year);
        var bundleFile = parsed.GetValue(BundleOption);
        var reportFile = parsed.GetValue(Common.Report);
        var workbookFile = parsed.GetValue(Common.Workbook);
        var statement = parsed.GetValue(StatementOption);

        var wantsDocument = workbookFile is not null || reportFile is not null;
        BadInputException.Unless(
            bundleFile is not null || wantsDocument,
            "",
            "Say what to export: --bundle, --workbook or --report."
        );
        BadInputException.Unless(
            statement is null || !wantsDocument,
            "--statement",
            "A workbook or report shows the present figures. Only a bundle can show a statement's."
        );

        using var gateway = new Gateway();
        if (workbookFile is not null && Claim.IsCampaign(subject))
        {
            // The workbook is the whole plant's, so its route would not notice a campaign that does not exist.
            await RequireCampaignAsync(gateway, plant, subject);
        }

        var written = new List<WrittenFile>();
        if (bundleFile is not null)
        {
            var path =
                SubjectOptions.RouteOf(plant, subject)
                + Gateway.Path($"/bundle", ("statement", statement), ("unsigned", parsed.GetValue(UnsignedOption)));
            await SaveAsync(path, bundleFile);
        }

        if (reportFile is not null)
        {
            var format = LocalFiles.IsPdf(reportFile) ? "pdf" : "html";
            var path = Gateway.Path($"plants/{plant}/reports/monitoring/{subject}", ("format", format));
            await SaveAsync(path, reportFile);
        }

        if (workbookFile is not null)
        {
            await SaveAsync(
                Gateway.Path($"plants/{plant}/reports/workbook", ("period", period?.Id), ("report", year?.Id)),
                workbookFile
            );
        }

        return written;

        async Task SaveAsync(string path, string file)
        {
            await LocalFiles.WriteAsync(file, target => gateway.DownloadAsync(path, body => body.CopyToAsync(target)));
            written.Add(new WrittenFile(file));
        }
    }

    private static async Task RequireCampaignAsync(Gateway gateway, string plant, string campaign)
    {
        var result = await gateway.GetAsync<PlantResult>(Results.PathOf(plant));

        // This throws if the plant has no such campaign.
        result.Campaign(campaign);
    }
}
