using Microsoft.Playwright;
using Ostwald.LocalSystem.Processes;

namespace Ostwald.SystemTests.Console;

/// <summary>The machine's own Chromium, for the tests of one class.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright playwright = null!;
    private IBrowser browser = null!;

    public async ValueTask InitializeAsync()
    {
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = Programs.Find("chromium") });
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }

    /// <summary>With a token, signed in by a link such as <c>tools/run</c> prints.</summary>
    internal async Task<Visitor> VisitAsync(Api user)
    {
        var visitor = new Visitor(await browser.NewPageAsync(new() { BaseURL = user.Url }));
        await visitor.Page.GotoAsync(user.Token is null ? "/" : $"/console/sign-in#key={user.Token}");
        await visitor.Button(user.Token is null ? "Sign in with a key" : "Sign out").WaitForAsync();
        return visitor;
    }
}
