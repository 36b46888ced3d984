using System.Globalization;
using System.Text.Json.Nodes;

namespace Ostwald.SystemTests.Console;

/// <summary>A plant's whole way in a browser, from its first file to a replay of its signed campaign.</summary>
public sealed class WalkTests(RunningSystem system, Chromium chromium) : IClassFixture<Chromium>
{
    private const string Name = "Works <img src=x onerror=alert(1)> & Sons";

    [Theory]
    [InlineData(Chromium.Desktop)]
    [InlineData(Chromium.Phone)]
    public async Task An_operator_submits_a_verifier_signs_and_an_auditor_replays(int width)
    {
        using var folder = Folder.Of("plain");
        var tonnes = folder.Json("expected/am0034-v5.json").Campaign("P1").Reduction();
        var plant = $"/console/plants/{folder.Id}";
        var campaign = $"/console/plants/{folder.Id}/campaigns/P1";

        var clerk = await chromium.VisitAsync(await system.KeyAsync("operator", folder.Id), width);
        await SetUpAsync(clerk, folder);
        await UploadAsync(clerk, folder);
        await clerk.FollowAsync("Records");
        await clerk.SendAsync(
            "Record the deviation",
            ("time", "2008-11-20"),
            ("deviation", "D1"),
            ("description", "The probe was moved"),
            ("campaign", "P1")
        );
        await clerk.IsSoundAsync();
        await EnterCampaignsAsync(clerk, folder);
        await clerk.FollowAsync("P1");
        await clerk.SeesAsync("provisional");
        await clerk.SendAsync("Close", ("end", "2008-12-07T06:00"));
        await clerk.SeesAsync($"{tonnes:N1}", "#reduction");
        await clerk.SendAsync("Submit for verification");
        await clerk.IsSoundAsync();
        await clerk.SeesAsync("Outlier in N2O or flow", "#charts");
        await clerk.SeesAsync($"{tonnes:N2}", "#bridge");
        Assert.Equal(0, await clerk.Button("Sign the statement").CountAsync());

        var verifier = await chromium.VisitAsync(await system.KeyAsync("verifier", folder.Id), width);
        await verifier.FollowAsync("Inbox");
        await verifier.SeesAsync($"{tonnes:N1}", "tbody");
        await verifier.IsSoundAsync();
        await verifier.FollowAsync("P1");
        await verifier.SendAsync("Return", ("comments", "Show where the probe is"));
        await clerk.Page.ReloadAsync();
        await clerk.SeesAsync("Show where the probe is", "#verification");
        await clerk.SendAsync("Submit for verification");
        await verifier.Page.ReloadAsync();
        await verifier.IsSoundAsync();
        await verifier.SeesAsync("The probe was moved", "#verification");
        while (await verifier.Button("Accept").CountAsync() > 0)
        {
            await verifier.SendAsync("Accept", ("reason", "Checked on site"));
        }

        await verifier.SendAsync("Sign the statement");
        await verifier.SeesAsync($"{Math.Floor(tonnes):N0} t CO2e, signed by verifier-{folder.Id}", "#verification");
        await verifier.FollowAsync($"Statement {folder.Id}~P1~1");
        await verifier.SeesAsync("Checked on site");
        await verifier.IsSoundAsync();
        await verifier.FollowAsync("Statements");
        await verifier.IsSoundAsync();
        Assert.Equal(
            Math.Floor(tonnes),
            (double)(await system.Admin.GetAsync($"plants/{folder.Id}/statements"))[0]!["statement"]!["tonnesCo2e"]!
        );

        var auditor = await chromium.VisitAsync(await system.KeyAsync("auditor", folder.Id), width);
        await auditor.SeesAsync($"{Math.Floor(tonnes):N0}", ".tiles > :nth-child(2)");
        await auditor.IsSoundAsync();
        await auditor.Page.GotoAsync(campaign);
        await DrillDownAsync(auditor, folder);
        await auditor.Page.GotoAsync($"{campaign}/replay");
        await auditor.SendAsync("Replay", ("deep", "true"));
        await auditor.SeesAsync("The replay matches");
        await auditor.SeesAsync("It started from the raw readings.");
        await auditor.IsSoundAsync();

        await clerk.Page.GotoAsync($"{plant}/data");
        await clerk.SendAsync(
            "Invalidate",
            ("from", "2008-11-20T00:00"),
            ("to", "2008-11-22T00:00"),
            ("cause", "The sample line leaked")
        );
        await clerk.Page.GotoAsync(campaign);
        await auditor.Page.GotoAsync($"{plant}/history");
        await auditor.LeaveByAsync(
            auditor.Page.Locator("tr", new() { HasText = "The sample line leaked" }).GetByText("Compare")
        );
        await auditor.SeesAsync(
            $"From {tonnes:N1} to {await clerk.Page.Locator("#reduction").InnerTextAsync()}",
            "#change"
        );
        await auditor.IsSoundAsync();
        await clerk.SeesAsync("Restatement pending", "#verification");

        await TotalsAgreeAsync(auditor, folder);
        await clerk.SendAsync("Submit for verification");
        await verifier.FollowAsync("Inbox");
        await verifier.FollowAsync("What has changed");
        await verifier.SeesAsync($"From {tonnes:N1} to", "#change");
        await verifier.SeesAsync("The sample line leaked", "tbody");
        await verifier.IsSoundAsync();
    }

    private async Task TotalsAgreeAsync(Visitor manager, Folder folder)
    {
        var total = $"{(await system.Admin.ResultAsync(folder.Id)).Reduction():N0}";
        await manager.FollowAsync("Fleet");
        await manager.AwaitAsync("await restatement");
        await manager.SeesAsync(total, ".tiles > :nth-child(1)");
        await manager.SeesAsync(total, ".tiles > :nth-child(3)");
        await manager.SeesAsync(total, "tbody:has(.bar)");
        var export = await manager.Page.APIRequest.GetAsync("/console/download/reports/fleet?format=csv");
        var rows = (await export.TextAsync()).Trim().Split('\n').Skip(1).Select(line => line.Split(','));
        Assert.Equal(total, $"{rows.Sum(cells => double.Parse(cells[^4], CultureInfo.InvariantCulture)):N0}");
        await manager.Page.GotoAsync($"/console/plants/{folder.Id}");
        await manager.SeesAsync(total, ".tiles > :nth-child(1)");
    }

    private static async Task SetUpAsync(Visitor clerk, Folder folder)
    {
        await clerk.SeesAsync("There is no plant here yet");
        await clerk.FollowAsync("Set up a plant");
        await clerk.SendAsync("Read its columns", ("timeZone", "Europe/Warsaw"), ("sample", folder["readings/P1.csv"]));
        await clerk.IsSoundAsync();
        var units = folder.Json("plant.json")["readings"]!["channels"]!
            .AsObject()
            .Select((channel, index) => ($"Columns[{index}].Unit", (string)channel.Value!["unit"]!));
        await clerk.SendAsync(
            "Register the plant",
            [
                ("Id", folder.Id),
                ("Name", Name),
                ("DesignCapacityTonnesPerYear", "190000"),
                ("CreditingStart", "2008-11-11"),
                ("UncertaintyPercent", "4.52"),
                ("OperatingTemperatureC", "800"),
                ("Synthetic", "true"),
                ("Columns[0].Min", "0"),
                ("Columns[0].Max", "4000"),
                .. units,
            ]
        );
        await clerk.SeesAsync(Name, "h1");
        await clerk.SeesAsync("There is no campaign yet");
    }

    private async Task UploadAsync(Visitor clerk, Folder folder)
    {
        await clerk.FollowAsync("Data");
        await clerk.Page.GetByLabel("Exports").SetInputFilesAsync(Directory.GetFiles(folder["readings"]));
        await clerk.Button("Preview").ClickAsync();
        await clerk.Page.GetByText("How P3.csv would be read").WaitForAsync();
        await clerk.IsSoundAsync();
        Assert.Empty((await system.Admin.GetAsync($"plants/{folder.Id}/files")).AsArray());
        await clerk.SendAsync("Import");
        var hours = Directory.GetFiles(folder["readings"]).Sum(file => File.ReadLines(file).Count() - 1);
        await clerk.SeesAsync($"Files read: 7. Hours changed: {hours:N0}.");
    }

    // P1 is left open, to be closed from its own page.
    private static async Task EnterCampaignsAsync(Visitor clerk, Folder folder)
    {
        await clerk.FollowAsync("Overview");
        foreach (var campaign in folder.Json("plant.json")["campaigns"]!.AsArray().Take(5).Cast<JsonNode>())
        {
            var id = $"{campaign["id"]}";
            var kind = $"{campaign["kind"]}";
            await clerk.SendAsync(
                "Save the campaign",
                ("name", id),
                ("kind", $"{char.ToUpperInvariant(kind[0])}{kind[1..]}"),
                ("start", $"{campaign["start"]}"[..16]),
                ("end", id == "P1" ? "" : $"{campaign["end"]}"[..16]),
                ("composition", "Pt 71, Rh 4, Pd 25")
            );
            await clerk.SeesAsync($"Campaign {id} is saved.");
        }

        await clerk.IsSoundAsync();
    }

    private static async Task DrillDownAsync(Visitor auditor, Folder folder)
    {
        await auditor.LeaveByAsync(auditor.Page.Locator("#reduction"));
        await auditor.SeesAsync("ER", "tr:target");
        await auditor.IsSoundAsync();
        await auditor.FollowAsync("the campaign's hours");
        await auditor.IsSoundAsync();
        await auditor.FollowAsync("2008-11-11 06:00");
        var firstN2o = File.ReadLines(folder["readings/P1.csv"]).ElementAt(1).Split(',')[1];
        await auditor.SeesAsync(firstN2o.TrimEnd('0').TrimEnd('.'), "tbody");
        await auditor.IsSoundAsync();
        var download = await auditor.Page.RunAndWaitForDownloadAsync(() =>
            auditor.Page.GetByText("P1.csv").ClickAsync()
        );
        Assert.Equal(File.ReadAllBytes(folder["readings/P1.csv"]), File.ReadAllBytes(await download.PathAsync()));
    }
}
