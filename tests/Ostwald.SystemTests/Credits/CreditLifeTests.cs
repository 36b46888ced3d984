using System.IO.Compression;
using System.Net;
using System.Text.Json.Nodes;
using Ostwald.SystemTests.Auditing;
using Ostwald.SystemTests.Console;

namespace Ostwald.SystemTests.Credits;

public sealed class CreditLifeTests(RunningSystem system, Chromium chromium) : IClassFixture<Chromium>
{
    private Api Admin => system.Admin;

    [Fact]
    public async Task A_verifier_cannot_sign_what_was_resubmitted_behind_an_open_page_or_an_earlier_look()
    {
        using var folder = Folder.Of("plain");
        await Admin.LoadAsync(folder);
        await Admin.PostAsync($"plants/{folder.Id}/campaigns/P1/submit");
        var verifier = await system.KeyAsync("verifier", folder.Id);
        await verifier.AcceptAllAsync($"plants/{folder.Id}/campaigns/P1");
        await verifier.Cli.JsonAsync("review", folder.Id, "P1");
        var page = await chromium.VisitAsync(verifier);
        await page.Page.GotoAsync($"/console/plants/{folder.Id}/campaigns/P1");

        await Admin.RegisterAsync(folder.EditJson("plant.json", plant => plant["uncertaintyPercent"] = 2));
        await Admin.PostAsync($"plants/{folder.Id}/campaigns/P1/submit");
        await verifier.AcceptAllAsync($"plants/{folder.Id}/campaigns/P1");

        await page.SendAsync("Sign the statement");
        await page.SeesAsync("You saw submission 1, and the one that waits is submission 2");
        await verifier.Cli.RefusesAsync(["review", folder.Id, "P1", "--sign"], "You saw submission 1");
        Assert.Empty(await Admin.ListedAsync($"plant={folder.Id}"));

        await verifier.Cli.JsonAsync("review", folder.Id, "P1");
        var signed = await verifier.Cli.JsonAsync("review", folder.Id, "P1", "--sign");
        Assert.Equal("verified", (string?)signed["status"]);
    }

    [Fact]
    public async Task A_campaign_is_either_removed_or_signed_when_both_are_asked_at_once()
    {
        using var folder = Folder.Of("plain");
        await Admin.LoadAsync(folder);
        var verifier = await system.KeyAsync("verifier", folder.Id);
        foreach (var campaign in new[] { "P3", "P2", "P1" })
        {
            var route = $"plants/{folder.Id}/campaigns/{campaign}";
            await Admin.PostAsync($"{route}/submit");
            await verifier.AcceptAllAsync(route);
            var answers = await Task.WhenAll(
                verifier.SendAsync(HttpMethod.Post, $"{route}/verify"),
                Admin.SendAsync(HttpMethod.Delete, $"{route}?reason=Mistake")
            );
            Assert.Single(answers, answer => answer.IsSuccessStatusCode);
        }
    }

    [Theory]
    [InlineData(
        "tests",
        """{"type": "ast", "id": "A", "time": "2008-11-20T12:00", "limitValue": 400, "pairs": [P]}""",
        "ast-failed"
    )]
    [InlineData(
        "records",
        """{"type": "baselineScenario", "time": "2009-01-01", "scenario": "A", "additional": false, "evidence": "B"}""",
        "not-additional"
    )]
    public async Task A_blocking_finding_after_the_signature_marks_the_statement_until_it_is_signed_again(
        string route,
        string entry,
        string code
    )
    {
        using var folder = Folder.Of("plain");
        await Admin.LoadAsync(folder);
        await system.VerifyAsync(folder.Id, "P1");
        var buyer = await system.KeyAsync("consumer", folder.Id);
        var pairs = Enumerable.Range(500, 5).Select(reference => $$"""{"reference": {{reference}}, "measured": 300}""");

        await Admin.PostAsync(
            $"plants/{folder.Id}/{route}",
            JsonNode.Parse(entry.Replace("[P]", $"[{string.Join(',', pairs)}]", StringComparison.Ordinal))
        );

        await Api.UntilAsync(
            async () => await buyer.ListedAsync("") is ["P1 2008 26162 restatementPending"],
            "the mark"
        );
        var mark = (await buyer.GetAsync("verified-reductions/changes"))["items"]![1]!;
        Assert.Equal("restatementRequired", (string?)mark["kind"]);
        Assert.Contains(code, (string?)mark["reason"], StringComparison.Ordinal);

        var again = await system.VerifyAsync(folder.Id, "P1");
        Assert.Contains(again["statement"]!["acceptedFindings"]!.AsArray(), finding =>
            (string?)finding!["code"] == code
        );
        await Admin.ResultAsync(folder.Id);
        Assert.Equal(["P1 2008 26162 verified"], await buyer.ListedAsync(""));
    }

    [Fact]
    public async Task A_campaign_whose_baseline_is_rejected_is_restated_to_zero_and_shows_what_was_over_issued()
    {
        using var folder = Folder.Of("plain");
        await Admin.LoadAsync(folder);
        await system.VerifyAsync(folder.Id, "P1");
        await Admin.Cli.JsonAsync(
            "credits",
            folder.Id,
            "--issue",
            $"{folder.Id}~P1~1",
            "--vintage",
            "2008",
            "--first",
            "1",
            "--last",
            "1000",
            "--reference",
            "R1"
        );

        await Admin.RegisterAsync(folder.EditJson("plant.json", plant => plant.Campaign("B1")["rejected"] = true));
        var zero = await system.VerifyAsync(folder.Id, "P1");

        Assert.Equal(["P1 2008 0 verified"], await Admin.ListedAsync($"plant={folder.Id}"));
        Assert.Equal(1000, (long)zero["statement"]!["overIssued"]!["2008"]!);
        await VerifiesAsync(folder, "P1");
        var account = await Admin.Cli.JsonAsync(
            "credits",
            folder.Id,
            "--cancel",
            $"{folder.Id}~P1~1",
            "--vintage",
            "2008",
            "--first",
            "1",
            "--last",
            "600",
            "--reference",
            "R2"
        );
        Assert.Equal(400, (long)account["overIssuedTonnesCo2e"]!);
    }

    [Theory]
    [InlineData("plain", "2008-11-20", "2009-01-05")]
    [InlineData("long-life", "2009-09-01", "2010-08-31")]
    public async Task A_period_has_its_expected_figures_and_is_signed_bundled_and_verified(
        string name,
        string from,
        string to
    )
    {
        using var folder = Folder.Of(name);
        var expected = folder.Json($"expected/period-{from}-{to}.json");
        await Admin.Cli.JsonAsync("load", folder.Path);
        Figures.Match(expected, await Admin.Cli.JsonAsync("period", "--plant", folder.Id, "--from", from, "--to", to));

        var signed = await system.VerifyAsync(folder.Id, $"{from}~{to}");

        Figures.Match(expected, signed["statement"]!["period"]);
        var whole = expected["vintages"]!
            .AsObject()
            .Select(year => $"{from}~{to} {year.Key} {Math.Floor((double)year.Value!)} verified");
        Assert.Equal(whole, await Admin.ListedAsync($"plant={folder.Id}"));
        Figures.Match(expected, (await VerifiesAsync(folder, "--from", from, "--to", to))["period"]);
    }

    [Fact]
    public async Task Revoking_in_the_console_frees_the_hours_for_a_period_whose_tonnes_are_then_issued_once()
    {
        using var folder = Folder.Of("plain");
        await Admin.LoadAsync(folder);
        await system.VerifyAsync(folder.Id, "P1");
        var clerk = await chromium.VisitAsync(await system.KeyAsync("operator", folder.Id));
        await clerk.Page.GotoAsync($"/console/plants/{folder.Id}/credits");
        await clerk.SendAsync("Record", ("reference", "Registry 1"));
        await clerk.IsSoundAsync();
        await clerk.SendAsync("Show the period", ("from", "2008-11-01"), ("to", "2008-12-31"));
        await clerk.IsSoundAsync();
        await clerk.SendAsync("Submit for verification");
        await clerk.SeesAsync("no hour may be in two");

        var verifier = await chromium.VisitAsync(await system.KeyAsync("verifier", folder.Id));
        await verifier.FollowAsync("Statements");
        await verifier.FollowAsync($"{folder.Id}~P1~1");
        await verifier.IsSoundAsync();
        await verifier.SendAsync("Restate it to zero", ("reason", "Wrong dates"));
        await verifier.SeesAsync("Wrong dates");
        await VerifiesAsync(folder, "P1");
        await system.VerifyAsync(folder.Id, "2008-11-01~2008-12-31");

        // 46,355 t in 2008, of which P1's 26,162 are issued already.
        var range = (await Admin.GetAsync($"plants/{folder.Id}/credits"))["ranges"]![1]!;
        Assert.Equal((26_163, 20_193), ((long)range["serials"]!["first"]!, (long)range["issuableTonnesCo2e"]!));
    }

    [Fact]
    public async Task The_same_readings_under_a_second_id_block_without_naming_a_plant_that_the_caller_may_not_see()
    {
        using var first = Folder.Of("plain");
        using var second = Folder.Of("plain");

        // Other tests sign this case too, so these two get readings of their own.
        foreach (var folder in new[] { first, second })
        {
            await Admin.LoadAsync(
                folder.EditRows("readings/P1.csv", (cells, _) =>
                    cells[1] += cells[1].Contains('.', StringComparison.Ordinal) ? "17" : ""
                )
            );
        }

        var route = $"plants/{second.Id}/campaigns/P1";
        var verifier = await system.KeyAsync("verifier", second.Id);
        Assert.DoesNotContain(
            "readings-signed-elsewhere",
            $"{await Admin.PostAsync($"{route}/submit")}",
            StringComparison.Ordinal
        );
        await verifier.AcceptAllAsync(route);
        await system.VerifyAsync(first.Id, "P1");

        await verifier.RefusesAsync(
            HttpMethod.Post,
            $"{route}/verify",
            null,
            HttpStatusCode.Conflict,
            "submitted again"
        );
        var asAdministrator = await Admin.PostAsync($"{route}/submit");
        var asVerifier = $"{await verifier.GetAsync($"{route}/verification")}";
        Assert.Equal(first.Id, (string?)Assert.Single(asAdministrator["signedUnder"]!.AsArray()));
        Assert.Contains("readings-signed-elsewhere", asVerifier, StringComparison.Ordinal);
        Assert.DoesNotContain(first.Id, asVerifier, StringComparison.Ordinal);

        await Admin.RefusesAsync(
            HttpMethod.Post,
            $"plants/{first.Id}/archive?reason=x",
            null,
            HttpStatusCode.Conflict,
            "statement"
        );
        await Admin.Cli.JsonAsync("archive", second.Id, "--reason", "Registered twice");
        Assert.Empty((await verifier.GetAsync("plants")).AsArray());
        Assert.Single((await verifier.GetAsync("plants?archived=true")).AsArray());
        await Admin.RefusesAsync(HttpMethod.Post, $"{route}/submit", null, HttpStatusCode.Conflict, "archived");
    }

    private async Task<JsonNode> VerifiesAsync(Folder folder, params string[] subject)
    {
        await Admin.Cli.JsonAsync(["export", folder.Id, .. subject, "--bundle", folder["bundle.zip"]]);
        using (var zip = ZipFile.OpenRead(folder["bundle.zip"]))
        {
            var documents = zip.Entries.Where(entry =>
                entry.FullName.StartsWith("documents/", StringComparison.Ordinal)
            );
            Assert.Equal(
                ["how-to-verify.html", "monitoring-report.html", "workbook.xlsx"],
                documents.Select(entry => entry.Name)
            );
        }

        var keys = folder.Write("jwks.json", $"{await Admin.GetAsync("jwks")}");
        var verdict = await Command.Offline.JsonAsync("verify", folder["bundle.zip"], "--key", keys);
        Assert.Contains("sealed by a key that you gave", $"{verdict["checks"]}", StringComparison.Ordinal);
        return verdict;
    }
}
