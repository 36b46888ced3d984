using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Simulator;

namespace Ostwald.SystemTests.Console;

/// <summary>A synthetic plant is set up by forms, its catalyst fails, and each person does their part.</summary>
public sealed class RunningPlantTests(RunningSystem system, Chromium chromium) : IClassFixture<Chromium>
{
    [Theory]
    [InlineData(Chromium.Desktop)]
    [InlineData(Chromium.Phone)]
    public async Task The_control_room_the_manager_and_the_engineer_each_see_to_a_failing_catalyst(int width)
    {
        using var folder = new Folder();
        var design = (
            PlantDesign.Live with
            {
                Id = folder.Id,
                IntervalSeconds = 900,
                CampaignDays = 12,
                ProjectCampaigns = 2,
            }
        ).EndingBefore(DateOnly.FromDateTime(DateTime.UtcNow).AddDays(-2));
        SyntheticPlant.Write(design, folder.Path);
        var user = await chromium.VisitAsync(await system.KeyAsync("operator", folder.Id), width);
        await SetUpAsync(user, folder);

        await WatchAsync(user, design);
        await ManageAsync(user, folder.Id);
        await ZoomAsync(user, folder.Id);
        await ChangeSettingsAsync(user, folder.Id, width);
        await CorrectAsync(user, folder);
        await VisitEveryPageAsync(user, folder.Id);
    }

    private static async Task SetUpAsync(Visitor engineer, Folder folder)
    {
        var plant = folder.Json("plant.json");
        await engineer.FollowAsync("Set up a plant");
        await engineer.SendAsync(
            "Read its columns",
            ("timeZone", "Europe/Warsaw"),
            ("sample", folder["readings/P1.csv"])
        );
        var units = plant["readings"]!["channels"]!
            .AsObject()
            .SelectMany(
                (channel, index) =>
                    new[]
                    {
                        ($"Columns[{index}].Channel", Capitalised(channel.Key)),
                        ($"Columns[{index}].Unit", $"{channel.Value!["unit"]}"),
                    }
            );
        await engineer.SendAsync(
            "Register the plant",
            [
                ("Id", folder.Id),
                ("DesignCapacityTonnesPerYear", "190000"),
                ("CreditingStart", $"{plant["creditingStart"]}"),
                ("UncertaintyPercent", "4.52"),
                ("OperatingTemperatureC", "800"),
                ("Synthetic", "true"),
                .. units,
            ]
        );
        await engineer.FollowAsync("Data");
        await engineer.Page.GetByLabel("Exports").SetInputFilesAsync(Directory.GetFiles(folder["readings"]));
        await engineer.SendAsync("Import");
        await engineer.FollowAsync("Overview");
        foreach (var campaign in plant["campaigns"]!.AsArray())
        {
            await engineer.SendAsync(
                "Save the campaign",
                ("name", $"{campaign!["id"]}"),
                ("kind", Capitalised($"{campaign["kind"]}")),
                ("start", $"{campaign["start"]}"[..16]),
                ("end", campaign["end"]?.ToString()[..16] ?? ""),
                ("composition", "Pt 90, Rh 10")
            );
        }
    }

    private static string Capitalised(string name) => $"{char.ToUpperInvariant(name[0])}{name[1..]}";

    private static async Task ManageAsync(Visitor manager, string id)
    {
        await manager.FollowAsync("Fleet");

        var lost = await manager.Page.Locator("td.n .badge.bad").InnerTextAsync();

        // Three times 15% of 175 kg of N2O an hour, for a day, at a GWP of 310.
        Assert.InRange(double.Parse(lost, CultureInfo.InvariantCulture), 0.85 * 587, 1.15 * 587);

        var year = DateTime.UtcNow.AddDays(-3).Year;
        await manager.Page.GotoAsync($"/console/plants/{id}/settings/project");
        await manager.SendAsync("Show the effect", ("project.exAnte.tonnesCo2eByYear", $"{year} 54321"));
        await manager.SendAsync("Save the settings", ("reason", "The year's plan"));
        await manager.Page.GotoAsync($"/console/outlook?year={year}");
        await manager.AwaitAsync("54,321", "#plans");
        await manager.Page.Locator("#ageing canvas").WaitForAsync();
        await manager.IsSoundAsync();
    }

    private static async Task ZoomAsync(Visitor engineer, string id)
    {
        await engineer.Page.GotoAsync($"/console/plants/{id}/trends");
        await engineer.SeesAsync("Means by hour", "#resolution");
        var plot = engineer.Page.Locator(".u-over").First;
        await plot.ScrollIntoViewIfNeededAsync();
        var box = (await plot.BoundingBoxAsync())!;
        var mouse = engineer.Page.Mouse;
        await mouse.MoveAsync(box.X + (0.05f * box.Width), box.Y + 40);
        await Assertions.Expect(engineer.Page.Locator(".u-value").Nth(1)).ToHaveTextAsync(new Regex(@"\d"));
        await mouse.DownAsync();
        await mouse.MoveAsync(box.X + (0.11f * box.Width), box.Y + 40, new() { Steps = 4 });
        await mouse.UpAsync();
        await engineer.Page.GetByText("Raw readings, as logged").WaitForAsync();
        await engineer.IsSoundAsync();
        await engineer.Page.GoBackAsync();
        await engineer.Page.GetByText("Means by hour").WaitForAsync();
    }

    private static async Task CorrectAsync(Visitor engineer, Folder folder)
    {
        var plant = $"/console/plants/{folder.Id}";
        var lines = File.ReadAllLines(folder["readings/P1.csv"]);
        var cells = lines[1].Split(',');
        var hour = cells[0][..16];
        var mended = folder.Write(
            "mended.csv",
            $"{lines[0]}\n{string.Join(',', [cells[0], "123.4", .. cells[2..]])}\n"
        );
        await engineer.Page.GotoAsync($"{plant}/data");
        await engineer.SendAsync("Import", ("exports", mended));
        Assert.Contains(
            "tick “Replace stored values that differ”",
            await engineer.Page.GetByRole(AriaRole.Alert).InnerTextAsync(),
            StringComparison.Ordinal
        );
        engineer.ForgetRefusal();
        await engineer.SendAsync("Import", ("exports", mended), ("replace", "true"), ("reason", "A typing slip"));
        await engineer.SendAsync(
            "Invalidate",
            ("from", hour),
            ("to", hour[..14] + "30"),
            ("cause", "The probe was out")
        );
        await engineer.Page.GotoAsync($"{plant}/hour?time={hour}");
        foreach (var text in new[] { "became 123.4", "A typing slip", "The probe was out", $"operator-{folder.Id}" })
        {
            await engineer.SeesAsync(text, "#corrections");
        }

        await engineer.IsSoundAsync();
        await engineer.FollowAsync("Production");
        await engineer.SendAsync("Save the day", ("date", hour[..10]), ("tonnes", "-5"));
        await engineer.ProblemOfAsync("tonnes");
        await engineer.SendAsync("Save the day", ("tonnes", "380"));
        await engineer.FilterAsync("logged");
        Assert.Equal(
            hour[..10],
            Assert.Single(await engineer.Page.Locator("tbody td:first-child").AllInnerTextsAsync())
        );

        await engineer.Page.GotoAsync($"{plant}/campaigns/P1/hours");
        await engineer.Button("Next rows").ClickAsync();
        await engineer.SeesAsync("51 to 100 of ", ".table-tools");
    }

    private static async Task VisitEveryPageAsync(Visitor visitor, string id)
    {
        string[] tabs =
        [
            "",
            "now",
            "envelope",
            "data",
            "production",
            "quality",
            "credits",
            "emissions",
            "records",
            "history",
            "methodologies",
            "campaigns/P2",
        ];
        string[] sections =
        [
            "general",
            "operation",
            "mapping",
            "limits",
            "regulations",
            "campaigns",
            "project",
            "alerts",
        ];
        var pages = tabs.Concat(sections.Select(section => $"settings/{section}")).Select(tab => $"plants/{id}/{tab}");
        var glossaryLinks = new HashSet<string>();
        await visitor.Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        foreach (var page in pages.Concat(["", "outlook", "alerts", "inbox", "help"]))
        {
            await visitor.Page.GotoAsync($"/console/{page}");
            await visitor.IsSoundAsync();
            var links = visitor.Page.Locator("a[href*='/help#']");
            glossaryLinks.UnionWith(
                await links.EvaluateAllAsync<string[]>("links => links.map(link => link.hash.slice(1))")
            );
        }

        var entries = await visitor
            .Page.Locator("tr[id]")
            .EvaluateAllAsync<string[]>("rows => rows.map(row => row.id)");
        Assert.NotEmpty(glossaryLinks);
        Assert.Empty(glossaryLinks.Except(entries));
        await visitor.Page.Keyboard.PressAsync("Tab");
        await visitor.SeesAsync("Skip to the content", ":focus");
    }

    private async Task WatchAsync(Visitor controlRoom, PlantDesign design)
    {
        var plant = $"plants/{design.Id}";
        var filesEnd = (DateTimeOffset)(await system.Admin.GetAsync($"{plant}/readings/latest"))["time"]!;
        var readings = new FailingCatalyst(design, filesEnd)
            .Between(filesEnd.AddSeconds(1), DateTimeOffset.UtcNow)
            .ToList();
        var last = readings[^1] with
        {
            Values = new Dictionary<Channel, double>(readings[^1].Values)
            {
                [Channel.N2o] = 1777,
                [Channel.OxidationTemperature] = 951,
            },
        };
        await system.Admin.PostAsync($"{plant}/readings/live", OstwaldJson.Write(new LiveBatch(readings[..^1])));
        await controlRoom.FollowAsync("Now");
        await controlRoom.AwaitAsync("the plant is losing");
        await controlRoom.AwaitAsync("Failing abatement", "#alerts");

        await system.Admin.PostAsync($"{plant}/readings/live", OstwaldJson.Write(new LiveBatch([last])));
        await controlRoom.Page.Locator(".gauge.is-bad", new() { HasText = "1,777" }).WaitForAsync();
        await controlRoom.SeesAsync("High", ".gauge:has-text('951.0')");
        await controlRoom.SeesAsync("old", "#age.good");
        await controlRoom.IsSoundAsync();

        await controlRoom.FollowAsync("Fleet");
        await controlRoom.SeesAsync("Failing abatement", ".items li");
        await controlRoom.Page.GotoAsync($"/console/{plant}");
        await controlRoom.SeesAsync("Failing abatement", "#alerts li");
        await controlRoom.Page.GotoAsync($"/console/{plant}/campaigns/P2");
        await controlRoom.SendAsync("Acknowledge it", ("note", "The basket is being inspected"));
        await controlRoom.SeesAsync("The basket is being inspected", "#alerts li:last-child");
    }

    private async Task ChangeSettingsAsync(Visitor engineer, string id, int width)
    {
        var settings = $"/console/plants/{id}/settings";
        var colleague = await chromium.VisitAsync(await system.KeyAsync("operator", id, "colleague"), width);
        await colleague.Page.GotoAsync(settings);

        await engineer.Page.GotoAsync(settings);
        await engineer.SendAsync("Show the effect", ("gwp", "5000"));
        Assert.DoesNotMatch("request body|line|gwp", await engineer.ProblemOfAsync("gwp"));
        await engineer.FollowAsync("Mapping");
        await engineer.Page.GoBackAsync();
        await engineer.SeesAsync("GWP of N2O");

        // The effect that is shown is the one that saving has.
        await engineer.FollowAsync("Mapping");
        await engineer.SendAsync("Show the effect", ("readings.channels.n2o.unit", "ppm"));
        var effect = await engineer.Page.Locator("#effect").InnerTextAsync();
        await engineer.IsSoundAsync();
        var before = await system.Admin.ResultAsync(id);
        await engineer.SendAsync("Save the settings", ("reason", "The analyser logs ppm"));
        var after = await system.Admin.ResultAsync(id);
        Assert.Contains(
            $"P1: from {before.Campaign("P1").Reduction():N1} to {after.Campaign("P1").Reduction():N1} t",
            effect,
            StringComparison.Ordinal
        );

        await colleague.SendAsync("Show the effect", ("gwp", "298"));
        await colleague.SeesAsync("Someone has changed this", "[role=alert]");

        await engineer.FollowAsync("Limits");
        await engineer.SendAsync(
            "Show the effect",
            ("declaredLimits.oxidationTemperatureC.max", "999"),
            ("declaredLimits.source", "The manual")
        );
        await engineer.SendAsync("Save the settings", ("reason", "From the manual"));
        await engineer.SeesAsync("The declared limit on oxidation temperature does not apply");

        await engineer.FollowAsync("Regulations");
        await engineer.SendAsync(
            "Show the effect",
            ("regulations[0].from", "2020-01-01"),
            ("regulations[0].kind", "perTonne"),
            ("regulations[0].limit", "5")
        );
        await engineer.SeesAsync(": -", "#effect");
        await engineer.SendAsync("Save the settings", ("reason", "A new permit"));
        var capped = (await system.Admin.ResultAsync(id)).Campaign("P1");
        Figures.Near(
            (0.005 - (double)capped["appliedFactor"]!) * (double)capped["creditedAcidTonnes"]! * 310,
            capped.Reduction()
        );

        await engineer.FollowAsync("Overview");
        await engineer.FollowAsync("Mend it under Quality");
        await engineer.SeesAsync("Quality", ".tabs [aria-current]");
    }
}
