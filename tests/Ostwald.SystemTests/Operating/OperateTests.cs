using System.Net;
using System.Text.Json.Nodes;
using Ostwald.LocalSystem.Servers;

namespace Ostwald.SystemTests.Operating;

public sealed class OperateTests(RunningSystem system)
{
    private Api Admin => system.Admin;

    [Fact]
    public async Task A_bad_message_stalls_no_plant_and_can_be_retried_and_discarded()
    {
        using var folder = Folder.Of("plain");
        await DeadLettersAsync(0);
        await system.Installation.Queues.SendAsync(
            Queues.Of("Calibration"),
            "HoursPublished",
            new { position = $"readings/{folder.Id}" },
            Command.Cancel
        );
        Figures.Match(folder.Json("expected/am0034-v5.json"), await Admin.LoadAsync(folder));
        await DeadLettersAsync(1);
        Assert.False((bool)(await Admin.Cli.JsonAsync(1, "status"))["healthy"]!);

        // It is still bad, so it comes back.
        Assert.Equal(1, CountOf(await Admin.Cli.JsonAsync("retry", "calibration")));
        await DeadLettersAsync(1);
        Assert.Equal(1, CountOf(await Admin.Cli.JsonAsync("retry", "calibration", "--discard")));
        await DeadLettersAsync(0);
    }

    [Fact]
    public async Task Rebuilding_mends_a_damaged_read_model()
    {
        using var folder = Folder.Of("plain");
        var before = await Admin.LoadAsync(folder);
        var copy = $"select message from copies where stream = 'result/{folder.Id}'";
        var sound = await system.SqlAsync("Reporting", copy);
        await system.SqlAsync(
            "Reporting",
            $"update copies set message = 'damaged' where stream = 'result/{folder.Id}'"
        );
        Assert.InRange(CountOf(await Admin.Cli.JsonAsync("rebuild", "Reporting", "--force")), 1, int.MaxValue);
        Figures.Same(
            JsonNode.Parse((byte[])sound!),
            JsonNode.Parse((byte[])(await system.SqlAsync("Reporting", copy))!)
        );
        Figures.Same(before, await Admin.ResultAsync(folder.Id));
    }

    [Fact]
    public async Task An_unknown_service_is_refused() =>
        await Admin.RefusesAsync(
            HttpMethod.Post,
            "system/rebuild?service=Billing",
            null,
            HttpStatusCode.BadRequest,
            "Billing"
        );

    private static int CountOf(JsonNode mended) => (int)Assert.Single(mended.AsArray())!["count"]!;

    private Task DeadLettersAsync(int count) =>
        Api.UntilAsync(
            async () =>
            {
                var status = await Admin.GetAsync("system");
                var services = status["services"]!.AsArray();
                var calibration = services.Single(service => (string?)service!["service"] == "Calibration")!;
                return (int?)calibration["deadLetters"] == count;
            },
            $"{count} dead letters"
        );
}
