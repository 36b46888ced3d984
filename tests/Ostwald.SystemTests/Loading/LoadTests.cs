using System.Net;
using System.Text.Json.Nodes;

namespace Ostwald.SystemTests.Loading;

public sealed class LoadTests(RunningSystem system)
{
    private Api Admin => system.Admin;

    [Theory]
    [InlineData("plain", "am0034-v5")]
    [InlineData("minutes", "am0034-v5")]
    [InlineData("downtime", "am0034-v5")]
    [InlineData("long-life", "am0034-v5")]
    [InlineData("real-stack", "am0034-v5")]
    [InlineData("plain", "am0034-v2")]
    [InlineData("long-life", "am0034-v3.4")]
    [InlineData("minutes", "alberta-2008-draft")]
    [InlineData("downtime", "alberta-2009")]
    public async Task Load_gives_the_expected_figures_and_just_what_calculate_prints(string name, string methodology)
    {
        using var folder = Folder.Of(name).EditJson("plant.json", plant => plant["methodology"] = methodology);
        var loaded = Admin.Cli.JsonAsync("load", folder.Path);
        var calculated = Command.Offline.JsonAsync("calculate", folder.Path);
        Figures.Match(folder.Json($"expected/{methodology}.json"), await loaded);
        Figures.Same(await calculated, await loaded);
    }

    [Fact]
    public async Task Loading_twice_changes_nothing_and_the_routes_answer_as_the_command_does()
    {
        using var folder = Folder.Of("downtime");
        await Admin.Cli.JsonAsync("load", folder.Path);
        var first = await Admin.GetAsync($"plants/{folder.Id}/results");
        await Admin.Cli.JsonAsync("load", folder.Path);
        Assert.False((bool)(await Admin.UploadAsync(folder, "P1"))["changed"]!);
        Figures.Match(
            folder.Json("expected/alberta-2009.json"),
            await Admin.GetAsync($"plants/{folder.Id}/calculation?methodology=alberta-2009")
        );
        Figures.Match(
            folder.Json("expected/annual-2008.json"),
            await Admin.GetAsync($"plants/{folder.Id}/annual/2008")
        );
        Figures.Same(
            await Command.Offline.JsonAsync("compare", folder.Path),
            await Admin.GetAsync($"plants/{folder.Id}/comparison")
        );
        Figures.Same(
            await Command.Offline.JsonAsync("explain", folder.Path, "P1"),
            await Admin.Cli.JsonAsync("explain", folder.Id, "P1")
        );
        Assert.Equal(
            "substituted",
            (string?)(await Admin.GetAsync($"plants/{folder.Id}/hours/2008-08-02T06:30"))["use"]
        );
        var estimate = await Admin.PostAsync("estimate", File.ReadAllText(Repository.At("samples/zak-estimate.json")));
        Assert.Equal(358_636, estimate["years"]![1]!.Reduction());
        var budget = File.ReadAllText(Repository.At("samples/carseland-uncertainty.json"));
        var uncertainty = await Admin.PostAsync("uncertainty", budget);
        Assert.Equal(10.23, (double)uncertainty["expandedKgPerHour"]!, 0.005);
        Figures.Same(first, await Admin.GetAsync($"plants/{folder.Id}/results"));
    }

    [Fact]
    public async Task Readings_that_come_late_out_of_order_and_at_once_end_in_the_same_result()
    {
        using var folder = Folder.Of("minutes");
        await Admin.RegisterAsync(folder);
        var header = File.ReadLines(folder["readings/B1.csv"]).First();
        var rows = Directory
            .GetFiles(folder["readings"])
            .Order(StringComparer.Ordinal)
            .SelectMany(file => File.ReadLines(file).Skip(1))
            .ToArray();
        new Random(2).Shuffle(rows);
        await Task.WhenAll(
            rows.Concat(rows.Take(500))
                .Chunk(1500)
                .Select(some =>
                    Admin.PostAsync($"plants/{folder.Id}/readings", string.Join('\n', some.Prepend(header)))
                )
        );
        Figures.Same(await Command.Offline.JsonAsync("calculate", folder.Path), await Admin.ResultAsync(folder.Id));
    }

    [Fact]
    public async Task A_campaign_is_provisional_from_its_start_until_it_is_closed()
    {
        using var folder = Folder.Of("plain");
        var last = folder.Json("plant.json")["campaigns"]![6]!.DeepClone().AsObject();
        folder.EditJson("plant.json", plant => plant["campaigns"]!.AsArray().RemoveAt(6));
        await Admin.LoadAsync(folder);
        last.Remove("end", out var end);
        var started = (await Admin.PostAsync($"plants/{folder.Id}/campaigns", last))["positions"]![0]!;
        var open = await Admin.GetAsync($"plants/{folder.Id}/results?after={started["stream"]}@{started["version"]}");
        Assert.True((bool)open.Campaign("P3")["provisional"]!);

        await Admin.RefusesAsync(
            HttpMethod.Post,
            $"plants/{folder.Id}/campaigns",
            new
            {
                id = "P4",
                kind = "project",
                start = "2009-02-01",
            },
            HttpStatusCode.Conflict,
            "overlap"
        );
        await Admin.PostAsync($"plants/{folder.Id}/campaigns/P3/close", new JsonObject { ["end"] = end });
        var closed = await Admin.ResultAsync(folder.Id);
        Assert.False((bool)closed.Campaign("P3")["provisional"]!);
        Figures.Match(folder.Json("expected/am0034-v5.json"), closed);
        Assert.Equal(
            57,
            (int)(await Admin.GetAsync($"plants/{folder.Id}/envelope"))["campaigns"]![0]!["hoursOutsideEnvelope"]!
        );
    }

    [Fact]
    public async Task Nothing_of_a_refused_upload_is_stored()
    {
        using var folder = Folder.Of("plain");
        await Admin.RegisterAsync(folder);
        await Admin.UploadAsync(folder, "P3");
        var stored = $"""
            select (select count(*) from blobs where plant = '{folder.Id}')
                || '/'
                || (select count(*) from mt_events where stream_id = 'readings/{folder.Id}')
            """;
        var before = await system.SqlAsync("Acquisition", stored);
        var route = $"plants/{folder.Id}/readings?name=bad.csv";
        var good = File.ReadAllText(folder["readings/P1.csv"]);

        var problem = await Admin.JsonAsync(
            HttpMethod.Post,
            route,
            $"{good}soon,1,2,3,4,5,6,7\n",
            HttpStatusCode.BadRequest
        );
        Assert.Equal(
            ("bad.csv", 626, "'time'"),
            ((string?)problem["file"], (int?)problem["line"], (string?)problem["column"])
        );
        await Admin.RefusesAsync(
            HttpMethod.Post,
            route,
            good.Replace("HNO3", "ACID", StringComparison.Ordinal),
            HttpStatusCode.BadRequest,
            "'HNO3'"
        );
        await Admin.RefusesAsync(
            HttpMethod.Post,
            route,
            $"{good}2009-01-10T06:00:00+01:00,1,2,3,4,5,6,7\n",
            HttpStatusCode.Conflict,
            "in the record"
        );
        await Admin.RefusesAsync(HttpMethod.Post, "plants/nowhere/readings", good, HttpStatusCode.NotFound, "no plant");
        Assert.Equal(before, await system.SqlAsync("Acquisition", stored));
    }

    [Fact]
    public async Task A_bad_plant_is_refused_with_its_line_and_a_folder_with_a_bad_file_stores_nothing()
    {
        using var folder = Folder
            .Of("plain")
            .EditRows("readings/P3.csv", (cells, row) => cells[0] = row == 5 ? "?" : cells[0]);
        var problem = await Admin.JsonAsync(
            HttpMethod.Put,
            $"plants/{folder.Id}",
            File.ReadAllText(folder["plant.json"]).Replace("Warsaw", "Atlantis", StringComparison.Ordinal),
            HttpStatusCode.BadRequest
        );
        Assert.Equal((4, "timeZone"), ((int?)problem["line"], (string?)problem["setting"]));
        await Admin.Cli.RefusesAsync(["load", folder.Path], "P3.csv, line 7");
        Assert.Equal(HttpStatusCode.NotFound, await Admin.StatusAsync($"plants/{folder.Id}/results"));
    }
}
