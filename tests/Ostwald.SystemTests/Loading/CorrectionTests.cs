using System.Net;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ostwald.SystemTests.Loading;

/// <summary>
/// After each correction, the system's result must be what calculate gives for a folder with the same change.
/// </summary>
public sealed class CorrectionTests(RunningSystem system)
{
    private Api Admin => system.Admin;

    [Fact]
    public async Task A_correction_that_calls_stored_readings_bad_is_refused_until_they_are_invalidated()
    {
        using var folder = Folder.Of("plain");
        await Admin.LoadAsync(folder);
        // Every value of the first hour is bad, and then the N2O of nine more.
        folder.EditRows("readings/P2.csv", (cells, row) =>
        {
            if (row == 0)
            {
                cells.AsSpan(1).Fill("Bad");
            }
            else if (row < 10)
            {
                cells[1] = "Bad";
            }
        });
        string[] load = ["load", folder.Path, "--replace", "--reason", "Flagged in the historian"];
        await Admin.Cli.RefusesAsync(load, "P2.csv, line 2", "first invalidate");
        await Admin.PostAsync(
            $"plants/{folder.Id}/invalidations",
            new
            {
                from = "2008-12-09T06:00",
                to = "2008-12-09T07:00",
                reason = "Logger down",
            }
        );
        await Admin.Cli.RefusesAsync(load, "P2.csv, line 3", "n2o");
        await Admin.PostAsync(
            $"plants/{folder.Id}/invalidations",
            new
            {
                from = "2008-12-09T07:00",
                to = "2008-12-09T16:00",
                channels = new[] { "n2o" },
                reason = "Blocked probe",
            }
        );
        var outcome = await Admin.Cli.RunAsync(load);
        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
    }

    [Fact]
    public async Task Load_says_what_the_record_holds_beyond_the_folder()
    {
        using var folder = Folder.Of("plain");
        var whole = await Admin.LoadAsync(folder);
        File.Delete(folder["readings/P3.csv"]);
        folder.EditJson("plant.json", plant => plant["campaigns"]!.AsArray().RemoveAt(6));
        var outcome = await Admin.Cli.RunAsync("load", folder.Path, "--json");
        Assert.Equal((0, whole.Reduction()), (outcome.ExitCode, JsonNode.Parse(outcome.Output)!.Reduction()));
        Assert.Contains(
            "a reduction of 40,817.8 t CO2e. The record also holds campaigns 'P3'; "
                + "other files or versions of 'P3.csv'.",
            outcome.Error,
            StringComparison.Ordinal
        );
        folder.EditJson("plant.json", plant => plant["campaigns"]![5]!["id"] = "P2b");
        await Admin.Cli.RefusesAsync(["load", folder.Path], "P2b overlaps P2, which is in the record");
        await Admin.RefusesAsync(
            HttpMethod.Get,
            "verified-reductions?vintage=x",
            null,
            HttpStatusCode.BadRequest,
            "'x' is not a value that 'vintage' can have"
        );
    }

    [Fact]
    public async Task Readings_are_replaced_invalidated_and_remapped_with_a_reason_and_the_original_stays()
    {
        using var folder = Folder.Of("plain");
        var route = $"plants/{folder.Id}";
        var original = File.ReadAllBytes(folder["readings/P1.csv"]);
        var first = await Admin.LoadAsync(folder);

        folder.EditRows("readings/P1.csv", (cells, row) => cells[1] = row < 200 ? "400" : cells[1]);
        await Admin.Cli.RefusesAsync(["load", folder.Path], "P1.csv, line 2", "reason");
        await Admin.RefusesAsync(
            HttpMethod.Post,
            $"{route}/readings?replace=true",
            original,
            HttpStatusCode.BadRequest,
            "reason"
        );
        Assert.Equal(200, (int)(await Admin.UploadAsync(folder, "P1", "&replace=true&reason=Span"))["replacedValues"]!);
        await Admin.PostAsync(
            $"{route}/invalidations",
            new
            {
                from = "2008-12-09T06:00",
                to = "2008-12-09T16:00",
                channels = new[] { "n2o" },
                reason = "Blocked probe",
            }
        );
        folder.EditJson("plant.json", plant => plant["readings"]!["channels"]!["n2o"]!["unit"] = "ppm");
        await Admin.RefusesAsync(HttpMethod.Put, route, folder.Json("plant.json"), HttpStatusCode.Conflict, "reason");
        await Admin.RegisterAsync(folder);

        folder.EditRows("readings/P2.csv", (cells, row) => cells[1] = row < 10 ? "" : cells[1]);
        var corrected = await Admin.ResultAsync(folder.Id);
        Figures.Same(await Command.Offline.JsonAsync("calculate", folder.Path), corrected);
        Assert.NotEqual(first.Reduction(), corrected.Reduction());
        Assert.True((bool)(await Admin.GetAsync($"{route}/campaigns/P2/replay?deep=true"))["matches"]!);

        using var download = await Admin.SendAsync(
            HttpMethod.Get,
            $"{route}/files/{Convert.ToHexStringLower(SHA256.HashData(original))}"
        );
        Assert.Equal(original, await download.Content.ReadAsByteArrayAsync(Command.Cancel));
        var raw = await Admin.GetAsync($"{route}/readings?resolution=raw&from=2008-12-09T06:00&limit=1");
        Assert.Equal("n2o", (string?)raw["rows"]![0]!["unused"]![0]);
        var invalidations = await Admin.GetAsync($"{route}/invalidations");
        await Admin.JsonAsync(HttpMethod.Delete, $"{route}/invalidations/{invalidations[0]!["id"]}?reason=Mistake");
        Assert.Equal(0, (int)(await Admin.ResultAsync(folder.Id)).Campaign("P2")["downtimeHours"]!);
    }

    [Fact]
    public async Task A_production_day_is_corrected_and_withdrawn_with_a_reason()
    {
        using var folder = Folder.Of("plain");
        var route = $"plants/{folder.Id}/production";
        var acid = (double)(await Admin.LoadAsync(folder)).Campaign("P2")["acidTonnes"]!;
        await Admin.PostAsync(route, "date,tonnes\n2008-12-12,100\n");
        var logged = (double)(await Admin.ResultAsync(folder.Id)).Campaign("P2")["acidTonnes"]!;
        var day = new[]
        {
            new
            {
                date = "2008-12-12",
                tonnes = 1000,
                concentrationPercent = 60,
            },
        };
        await Admin.RefusesAsync(HttpMethod.Post, $"{route}/days", day, HttpStatusCode.Conflict, "100 t");
        await Admin.PostAsync($"{route}/days?replace=true&reason=Tank", day);
        Figures.Near(logged + 500, (double)(await Admin.ResultAsync(folder.Id)).Campaign("P2")["acidTonnes"]!);
        await Admin.JsonAsync(HttpMethod.Delete, $"{route}/days/2008-12-12?reason=Wrong");
        Figures.Near(acid, (double)(await Admin.ResultAsync(folder.Id)).Campaign("P2")["acidTonnes"]!);
    }

    [Fact]
    public async Task A_span_failure_entered_after_the_campaign_closed_voids_and_substitutes_hours()
    {
        using var folder = Folder.Of("plain").EditJson("plant.json", plant => plant["methodology"] = "alberta-2009");
        static object Check(int day, double span) =>
            new
            {
                type = "drift",
                id = $"check {day}",
                time = $"2008-11-{day}T07:15",
                fullScale = 2000,
                zero = new { reference = 0, asFound = 1 },
                span = new { reference = 1600, asFound = span },
            };
        var route = $"plants/{folder.Id}/tests";
        await Admin.LoadAsync(folder);
        await Admin.PostAsync(
            $"plants/{folder.Id}/quality",
            new { tests = new[] { Check(25, 1601), Check(27, 1599) } }
        );
        var before = (await Admin.ResultAsync(folder.Id)).Campaign("P1");

        Assert.Equal("fail", (string?)(await Admin.PostAsync(route, Check(26, 1950)))["tests"]![0]!["verdict"]);
        var after = await Admin.ResultAsync(folder.Id);
        folder.Write(
            "qa.json",
            JsonSerializer.Serialize(new { tests = new[] { Check(25, 1601), Check(26, 1950), Check(27, 1599) } })
        );
        Figures.Same(await Command.Offline.JsonAsync("calculate", folder.Path), after);
        Assert.Equal(
            (0, 50, 0),
            (
                (int)before["downtimeHours"]!,
                (int)after.Campaign("P1")["downtimeHours"]!,
                (int)after.Campaign("P1")["unsubstitutedHours"]!
            )
        );
        Assert.Equal("check 26", (string?)after.Campaign("P1")["qualityEffects"]![0]!["test"]);
        Assert.NotEqual(before.Reduction(), after.Campaign("P1").Reduction());

        await Admin.RefusesAsync(HttpMethod.Post, route, Check(26, 1590), HttpStatusCode.Conflict, "reason");
        await Admin.PostAsync($"{route}?reason=Typing", Check(26, 1590));
        Assert.Equal(before.Reduction(), (await Admin.ResultAsync(folder.Id)).Campaign("P1").Reduction());
    }

    [Fact]
    public async Task A_laboratorys_table_is_judged_and_its_report_is_kept_by_its_hash()
    {
        using var folder = Folder.Of("plain");
        var route = $"plants/{folder.Id}/tests";
        var report = RandomNumberGenerator.GetBytes(3 << 20);
        await Admin.RegisterAsync(folder);
        await Admin.PostAsync(
            $"plants/{folder.Id}/analysers",
            new
            {
                id = "ndir",
                installed = "2008-01-01",
                fullScale = 500,
            }
        );
        await Admin.RefusesAsync(
            HttpMethod.Post,
            $"{route}/table?type=rata&time=2008-11-20",
            "reference,measured\n1,2\n",
            HttpStatusCode.BadRequest,
            "9 to 12 runs"
        );
        var runs = File.ReadAllText(Repository.At("samples/rata-runs.csv"));
        var receipt = await Admin.PostAsync($"{route}/table?type=rata&time=2008-11-20&test=r/1", runs);
        Assert.Equal("pass", (string?)receipt["tests"]![0]!["verdict"]);
        await Admin.PostAsync($"{route}/reports?test=r/1&name=report.pdf", report);

        using var download = await Admin.SendAsync(
            HttpMethod.Get,
            $"{route}/reports/{Convert.ToHexStringLower(SHA256.HashData(report))}"
        );
        Assert.Equal(report, await download.Content.ReadAsByteArrayAsync(Command.Cancel));
        Assert.Contains(
            (await Admin.GetAsync($"plants/{folder.Id}/schedule"))["analysers"]![0]!["due"]!.AsArray(),
            due => (string?)due!["type"] == "qal2" && (bool)due["overdue"]!
        );
        await Admin.JsonAsync(HttpMethod.Delete, $"{route}?test=r/1&reason=Other%20plant");
        Assert.Empty((await Admin.GetAsync(route))["tests"]!.AsArray());
    }
}
