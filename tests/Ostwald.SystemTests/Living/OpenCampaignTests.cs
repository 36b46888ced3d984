using Ostwald.LocalSystem;

namespace Ostwald.SystemTests.Living;

public sealed class OpenCampaignTests(RunningSystem system)
{
    private static readonly string[] Calculating = ["Calibration", "OperatingEnvelope", "CampaignLedger"];

    private Api Admin => system.Admin;

    [Fact]
    public async Task Live_hours_record_no_figures_until_someone_relies_on_them()
    {
        using var plant = await OpenPlant.LoadAsync(Admin);
        var before = await CountEventsAsync(plant);
        await plant.SendAsync(hours: 48);
        var calculated = await plant.CalculateAsync();
        Figures.Same(calculated, await Admin.ResultAsync(plant.Id));
        Assert.Equal(before, await CountEventsAsync(plant));

        var replay = await Admin.GetAsync($"plants/{plant.Id}/campaigns/P3/replay?deep=true");
        Assert.True((bool)replay["matches"]!);
        Assert.Equal(before, await CountEventsAsync(plant));

        using var bundles = new Folder();
        await Admin.Cli.JsonAsync("export", plant.Id, "P3", "--bundle", bundles["P3.zip"]);
        await Admin.Cli.JsonAsync("verify", bundles["P3.zip"]);
        Assert.Equal([before[0], before[1], before[2] + 1], await CountEventsAsync(plant));
        Figures.Same(calculated, await Admin.ResultAsync(plant.Id));
    }

    [Fact]
    public async Task Copies_are_compacted_and_the_figures_survive_a_restart_and_the_loss_of_every_snapshot()
    {
        using var plant = await OpenPlant.LoadAsync(Admin);
        await plant.SendAsync(hours: 76);
        foreach (var service in Calculating)
        {
            var messages = await CountAsync(service, $"copies where stream like '%readings/{plant.Id}'");
            Assert.InRange(messages, 1, 40);
        }

        string[] services = ["Acquisition", .. Calculating];
        await system.WithoutAsync(services, () => Task.CompletedTask);
        await plant.SendAsync(hours: 1);
        Figures.Same(await plant.CalculateAsync(), await Admin.ResultAsync(plant.Id));

        foreach (var service in services)
        {
            await system.SqlAsync(service, $"delete from snapshot_pages where key like '%/{plant.Id} %'");
            await system.SqlAsync(service, $"delete from calculation_steps where plant = '{plant.Id}'");
        }

        await system.WithoutAsync(services, () => Task.CompletedTask);
        await plant.SendAsync(hours: 1);
        Figures.Same(await plant.CalculateAsync(), await Admin.ResultAsync(plant.Id));
    }

    [Fact]
    public async Task With_two_replicas_each_hour_is_calculated_once()
    {
        using var plant = await OpenPlant.LoadAsync(Admin);
        var address = Endpoints.OnFreePorts();
        var second = system.Installation.Program(
            "CampaignLedger",
            "second-ledger",
            address,
            new() { ["Ostwald__SweepSeconds"] = "0.05" }
        );
        try
        {
            await second.EnsureReadyAsync(Command.Cancel);
            var before = await CalculationsAsync(plant);
            await plant.SendAsync(hours: 30);

            Figures.Same(await plant.CalculateAsync(), await Admin.ResultAsync(plant.Id));
            Assert.Equal(before + 30, await CalculationsAsync(plant));
        }
        finally
        {
            await second.StopAsync();
        }
    }

    [Fact]
    public async Task A_correction_that_is_undone_after_a_crash_lost_its_note_is_still_assessed()
    {
        using var plant = await OpenPlant.LoadAsync(Admin);
        var original = await Admin.ResultAsync(plant.Id);
        var note = await system.SqlAsync(
            "OperatingEnvelope",
            $"select inputs from calculations where plant = '{plant.Id}'"
        );
        var invalidations = $"plants/{plant.Id}/invalidations";
        var suspect = new
        {
            channels = new[] { "oxidationPressure" },
            from = "2008-08-04T06:00",
            to = "2008-09-19T06:00",
            reason = "A faulty gauge",
        };
        await Admin.PostAsync(invalidations, suspect);
        var corrected = await Admin.ResultAsync(plant.Id);
        Assert.NotEqual(original["envelope"]!.ToJsonString(), corrected["envelope"]!.ToJsonString());

        await system.WithoutAsync(["operatingenvelope"], async () =>
        {
            await system.SqlAsync(
                "OperatingEnvelope",
                $"update calculations set inputs = '{note}' where plant = '{plant.Id}'"
            );
            var id = (await Admin.GetAsync(invalidations))[0]!["id"];
            await Admin.JsonAsync(HttpMethod.Delete, $"{invalidations}/{id}?reason=Sound");
        });
        Figures.Same(original, await Admin.ResultAsync(plant.Id));
    }

    private async Task<long> CalculationsAsync(OpenPlant plant) =>
        (long)(await system.SqlAsync("CampaignLedger", $"select count from calculations where plant = '{plant.Id}'"))!;

    private async Task<long> CountAsync(string service, string rows) =>
        (long)(await system.SqlAsync(service, $"select count(*) from {rows}"))!;

    private Task<long[]> CountEventsAsync(OpenPlant plant) =>
        Task.WhenAll(
            Calculating.Select(service => CountAsync(service, $"mt_events where stream_id like '%/{plant.Id}'"))
        );
}
