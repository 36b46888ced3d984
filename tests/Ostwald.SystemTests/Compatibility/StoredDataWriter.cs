using Ostwald.LocalSystem;
using Ostwald.LocalSystem.Servers;
using Ostwald.Simulator;
using Ostwald.SystemTests.Auditing;

namespace Ostwald.SystemTests.Compatibility;

public sealed class StoredDataWriter(RunningSystem system)
{
    public const string Plant = "stored";

    /// <summary>
    /// Run alone, with <c>-explicit only</c>, by a release that stores something new.
    /// It never writes over an earlier release's data.
    /// </summary>
    [Fact(Explicit = true)]
    public async Task Write_the_stored_data_of_this_release()
    {
        var target = Path.Combine(
            UpgradedSystem.Stored,
            "..",
            typeof(Installation).Assembly.GetName().Version!.ToString(3)
        );
        Assert.False(Directory.Exists(target), $"{target} is written already.");
        using var folder = new Folder();
        var admin = system.Admin;
        var route = $"plants/{Plant}";
        SyntheticPlant.Write(
            new PlantDesign(Plant, "Synthetic plant", 1)
            {
                HistoricCampaigns = 2,
                ProjectCampaigns = 1,
                CampaignDays = 10,
                ProductionLog = true,
            },
            folder.Path
        );
        await admin.Cli.JsonAsync("load", folder.Path);
        folder.EditRows("readings/P1.csv", (cells, row) => cells[1] = row == 50 ? "333" : cells[1]);
        await admin.PostAsync(
            $"{route}/readings?name=P1.csv&replace=true&reason=Span",
            File.ReadAllBytes(folder["readings/P1.csv"])
        );
        await admin.PostAsync(
            $"{route}/readings/live",
            new
            {
                readings = new[]
                {
                    new { time = "2020-06-01T06:00:00+02:00", values = new { n2o = 300, flow = 80_000 } },
                },
            }
        );
        await admin.PostAsync(
            $"{route}/invalidations",
            new
            {
                from = "2020-04-12T06:00:00+02:00",
                to = "2020-04-12T09:00:00+02:00",
                reason = "Probe blocked",
            }
        );
        await admin.ResultAsync(Plant);
        var signed = await system.VerifyAsync(Plant, "P1");

        Directory.CreateDirectory(target);
        File.WriteAllText(Path.Combine(target, "P1.jws"), $"{signed["jws"]}\n");
        File.WriteAllText(Path.Combine(target, "campaigns.json"), $"{(await admin.ResultAsync(Plant))["campaigns"]}\n");
        await Task.WhenAll(
            Installation
                .Services.Where(Databases.HasOwner)
                .Select(service =>
                    PrivatePostgres.RunAsync(
                        "pg_dump",
                        system.Installation.Databases.ForOwner(service),
                        ["-Fc", "-Z9", "-f", Path.Combine(target, $"{service}.dump")],
                        Command.Cancel
                    )
                )
        );
    }
}
