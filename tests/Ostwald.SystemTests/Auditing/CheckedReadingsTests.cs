using Ostwald.SystemTests.Living;

namespace Ostwald.SystemTests.Auditing;

/// <summary>A replay may start from readings that were checked earlier, and must still find every edit.</summary>
public sealed class CheckedReadingsTests(RunningSystem system)
{
    private Api Admin => system.Admin;

    [Fact]
    public async Task An_edit_before_the_checkpoint_is_found_and_so_is_its_repair()
    {
        using var plant = await OpenPlant.LoadAsync(Admin);
        await plant.SendAsync(hours: 500, waitsForEach: false);
        await Admin.PostAsync($"plants/{plant.Id}/campaigns/P3/close", new { end = "2009-01-16T00:00:00+01:00" });
        var replay = $"plants/{plant.Id}/campaigns/P3/replay";
        async Task<bool> StartsFromCheckpointAsync() => (await Admin.GetAsync(replay))["checkedEarlier"] is not null;

        await Api.UntilAsync(StartsFromCheckpointAsync, "a checkpoint");
        var quick = await Admin.GetAsync(replay);
        var deep = await Admin.GetAsync($"{replay}?deep=true");
        Assert.True((bool)quick["matches"]!);
        Assert.Null(deep["checkedEarlier"]);
        Assert.Equal(deep["replayed"]!.ToJsonString(), quick["replayed"]!.ToJsonString());

        // This edit moves no figure, so only its hash can show it.
        var event3 = $"where stream_id = 'readings/{plant.Id}' and version = 3";
        await system.SqlAsync("Acquisition", $$"""update mt_events set data = data || '{"forged": 1}' {{event3}}""");
        var forged = await Admin.GetAsync(replay);
        Assert.False((bool)forged["matches"]!);
        Assert.Contains("@3 does not match its hash", $"{forged["differences"]}", StringComparison.Ordinal);

        await system.SqlAsync("Acquisition", $"update mt_events set data = data - 'forged' {event3}");
        await Api.UntilAsync(StartsFromCheckpointAsync, "a new checkpoint");
        Assert.True((bool)(await Admin.GetAsync(replay))["matches"]!);
    }
}
