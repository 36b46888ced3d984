using System.Text.Json.Nodes;

namespace Ostwald.SystemTests.Auditing;

public sealed class OpenCampaignTests(RunningSystem system)
{
    private Api Admin => system.Admin;

    [Fact]
    public async Task An_open_campaign_replays_now_and_at_the_instant_of_an_upload_and_a_diff_counts_its_hours()
    {
        using var folder = Folder
            .Of("plain")
            .EditJson("plant.json", plant => plant["campaigns"]![6]!.AsObject().Remove("end"));
        var lines = File.ReadAllLines(folder["readings/P3.csv"]);
        folder.Write("readings/P3.csv", string.Join('\n', lines[..200]));
        await Admin.LoadAsync(folder);
        var (then, before) = await UploadAsync(folder, lines[..300]);
        var (_, after) = await UploadAsync(folder, lines);

        // The result of an upload can only be recorded after it, so at its own instant there is none.
        var past = await Admin.Cli.JsonAsync("replay", folder.Id, "P3", "--as-of", then, "--deep");
        Assert.Equal(("nothing", true), ((string?)past["comparedWith"], (bool)past["matches"]!));
        Figures.Same(before, past["replayed"]);
        var words = await Admin.Cli.RunAsync("replay", folder.Id, "P3", "--as-of", then);
        Assert.Contains(
            "there is none to compare with. The events are intact.",
            words.Output,
            StringComparison.Ordinal
        );

        var now = await Admin.Cli.JsonAsync("replay", folder.Id, "P3");
        Assert.True((bool)now["matches"]!);
        Figures.Same(after, now["recorded"]);

        var diff = await Admin.Cli.JsonAsync("diff", folder.Id, "P3", "--from", then);
        var cause = Assert.Single(diff["causes"]!.AsArray())!;
        Figures.Near(after.Reduction() - before.Reduction(), (double)cause["changeTonnesCo2e"]!);
    }

    /// <summary>Returns when the upload was recorded, and what <c>calculate</c> makes of the folder with it.</summary>
    private async Task<(string Time, JsonNode Figures)> UploadAsync(Folder folder, string[] lines)
    {
        folder.Write("readings/P3.csv", string.Join('\n', lines));
        await Admin.UploadAsync(folder, "P3");
        await Admin.ResultAsync(folder.Id);
        var history = await Admin.GetAsync($"plants/{folder.Id}/history");
        var calculated = await Command.Offline.JsonAsync("calculate", folder.Path);
        return ((string)history.AsArray()[^1]!["time"]!, calculated.Campaign("P3"));
    }
}
