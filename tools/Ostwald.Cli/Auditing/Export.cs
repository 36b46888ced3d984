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
        var (plant, campaign) = (Verb.Plant(), Verb.Campaign());
        var bundle = new Option<string?>("--bundle") { Description = "Write an evidence bundle: for the latest statement, or with none for the present figures.", HelpName = "F.zip" };
        var statement = new Option<string?>("--statement") { Description = "Bundle this earlier statement.", HelpName = "ID" };
        var unsigned = new Option<bool>("--unsigned") { Description = "Bundle the present figures, even if there is a statement." };
        return new Verb("export", "Download a campaign's evidence.", "export my-plant P1 --bundle P1.zip") { plant, campaign, bundle, statement, unsigned }.PrintsAsync(
            async parsed =>
            {
                var route = Gateway.Path($"plants/{parsed.GetValue(plant)}/campaigns/{parsed.GetValue(campaign)}");
                (string? File, string Path)[] wanted = [(parsed.GetValue(bundle), Gateway.Path($"bundle", ("statement", parsed.GetValue(statement)), ("unsigned", parsed.GetValue(unsigned))))];
                BadInputException.Unless(wanted.Any(one => one.File is not null), "", "Say what to export: --bundle.");
                using var gateway = new Gateway();
                foreach (var (file, path) in wanted.Where(one => one.File is not null))
                {
                    await LocalFiles.WriteAsync(file!, target => gateway.ReadAsync($"{route}/{path}", content => content.CopyToAsync(target)));
                }

                return wanted.Select(one => one.File).OfType<string>().Select(file => new Written(file)).ToList();
            },
            files => files.ForEach(written => Show.Line($"Wrote {written.File}")));
    }
}
