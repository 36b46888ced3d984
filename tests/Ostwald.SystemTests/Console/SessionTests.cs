using System.Net;
using Microsoft.Playwright;

namespace Ostwald.SystemTests.Console;

public sealed class SessionTests(RunningSystem system, Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task The_provider_signs_a_person_in_with_its_roles_and_leads_back_to_the_page_asked_for()
    {
        var visitor = await chromium.VisitAsync(system.As(null));
        await visitor.Page.GotoAsync("/console/help");
        await visitor.IsSoundAsync();
        await visitor.FollowAsync("Sign in with your organisation");
        await visitor.SeesAsync("auditor-from-provider", "header");
        await visitor.SeesAsync("Glossary", "h1");
        await visitor.IsSoundAsync();
        Assert.Equal(403, (await visitor.Page.GotoAsync("/console/keys"))!.Status);
        await visitor.SendAsync("Sign out");
        await visitor.Page.GotoAsync("/console");
        await visitor.SeesAsync("Sign in", "h1");
    }

    [Fact]
    public async Task A_key_that_an_administrator_makes_signs_in_until_it_is_revoked()
    {
        var administrator = await chromium.VisitAsync(system.Admin);
        await administrator.FollowAsync("Keys");
        await administrator.SendAsync("Make the key", ("subject", "a buyer"), ("role", "Consumer"));
        var token = await administrator.Page.Locator("#token").InnerTextAsync();
        await administrator.Page.ReloadAsync();
        Assert.Equal(0, await administrator.Page.Locator("#token").CountAsync());
        Assert.Single((await system.Admin.GetAsync("keys")).AsArray(), key => (string?)key!["subject"] == "a buyer");

        var buyer = await chromium.VisitAsync(system.As(token));
        await buyer.SeesAsync("Signed statements", "h1");
        Assert.Equal(403, (await buyer.Page.GotoAsync("/console/alerts"))!.Status);
        Assert.Equal(401, (await buyer.Page.GotoAsync("/api/v1/me"))!.Status);

        await administrator.FilterAsync("a buyer");
        var row = administrator.Page.Locator("tr", new() { HasText = "a buyer" });
        await row.GetByLabel("Reason").FillAsync("The contract ended");
        await administrator.LeaveByAsync(row.GetByRole(AriaRole.Button));
        await administrator.IsSoundAsync();
        await Api.UntilAsync(
            async () =>
            {
                await buyer.Page.GotoAsync("/console/statements");
                return await buyer.Page.Locator("h1").InnerTextAsync() == "Sign in";
            },
            "the session to end"
        );
        await buyer.SendAsync("Sign in with a key", ("key", token));
        await buyer.SeesAsync("has expired or been revoked");
    }

    [Fact]
    public async Task Forms_need_their_token_and_their_role_and_say_why_they_are_refused()
    {
        using var folder = Folder.Of("plain");
        await system.Admin.LoadAsync(folder);
        var plant = $"/console/plants/{folder.Id}";
        var clerk = await chromium.VisitAsync(await system.KeyAsync("operator", folder.Id));
        var answer = await clerk.Page.GotoAsync($"{plant}/quality");
        Assert.StartsWith("default-src 'none';", answer!.Headers["content-security-policy"], StringComparison.Ordinal);
        (string, string)[] check =
        [
            ("time", "2009-01-10T08:00"),
            ("fullScale", "1000"),
            ("zero.Reference", "0"),
            ("zero.AsFound", "5"),
            ("span.Reference", "800"),
            ("span.AsFound", "850"),
        ];
        await clerk.SendAsync("Record the check", check);
        await clerk.SeesAsync("Recorded: 1. Passed: 0. Failed: 1.");
        await clerk.SeesAsync("N2O: daily drift");
        await clerk.IsSoundAsync();
        foreach (var tab in new[] { "Envelope", "Settings", "Advanced" })
        {
            await clerk.FollowAsync(tab);
            await clerk.IsSoundAsync();
        }

        var settings = await clerk.Page.Locator("textarea").InputValueAsync();
        await clerk.SendAsync(
            "Save the settings",
            ("settings", settings.Replace("Europe/Warsaw", "Europe/Atlantis", StringComparison.Ordinal)),
            ("reason", "Moved")
        );
        await clerk.SeesAsync("'Europe/Atlantis' is not a known time zone", "[role=alert]");
        Assert.Contains("Atlantis", await clerk.Page.Locator("textarea").InputValueAsync(), StringComparison.Ordinal);
        var changed = settings.Replace("\"gwp\": 310", "\"gwp\": 298", StringComparison.Ordinal);
        await clerk.Page.EvaluateAsync("document.querySelector('main [name=__RequestVerificationToken]').remove()");
        await clerk.SendAsync("Save the settings", ("settings", changed));
        await clerk.SeesAsync("The form is out of date");

        // An auditor's page has the form, but no button.
        var auditor = await chromium.VisitAsync(await system.KeyAsync("auditor", folder.Id));
        await auditor.Page.GotoAsync($"{plant}/settings/advanced");
        await auditor.Page.EvaluateAsync(
            "document.querySelector('main form').insertAdjacentHTML('beforeend', "
                + "'<input name=reason value=Mine><button>Save anyway</button>')"
        );
        await auditor.SendAsync("Save anyway", ("settings", changed));
        await auditor.SeesAsync("role or plants do not allow this", "[role=alert]");
        Assert.Equal(310, (double)(await system.Admin.GetAsync($"plants/{folder.Id}"))["gwp"]!);
        await clerk.Page.GotoAsync($"{plant}/settings/advanced");
        await clerk.SendAsync("Save the settings", ("settings", changed), ("reason", "Another commitment period"));
        Assert.Equal(298, (double)(await system.Admin.GetAsync($"plants/{folder.Id}"))["gwp"]!);

        var stranger = await system.KeyAsync("operator", "another");
        Assert.Equal(
            (HttpStatusCode.Forbidden, HttpStatusCode.Forbidden),
            (
                await stranger.StatusAsync(plant),
                await stranger.StatusAsync($"/console/download/plants/{folder.Id}/files")
            )
        );
        using var fleet = await stranger.SendAsync(HttpMethod.Get, "/console");
        Assert.Contains(
            "There is no plant here yet",
            await fleet.Content.ReadAsStringAsync(Command.Cancel),
            StringComparison.Ordinal
        );
    }
}
