using Microsoft.Playwright;
using Ostwald.LocalSystem.Processes;

namespace Ostwald.SystemTests.Console;

/// <summary>The machine's own Chromium, for the tests of one class.</summary>
public sealed class Chromium : IAsyncLifetime
{
    public const int Desktop = 1280;
    public const int Phone = 390;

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
    internal async Task<Visitor> VisitAsync(Api user, int width = Desktop)
    {
        var visitor = new Visitor(
            await browser.NewPageAsync(
                new()
                {
                    BaseURL = user.Url,
                    ViewportSize = new() { Width = width, Height = 800 },
                }
            )
        );
        await visitor.Page.GotoAsync(user.Token is null ? "/" : $"/console/sign-in#key={user.Token}");
        await visitor.Button(user.Token is null ? "Sign in with a key" : "Sign out").WaitForAsync();
        return visitor;
    }
}
