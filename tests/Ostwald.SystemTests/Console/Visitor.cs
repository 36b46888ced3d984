using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Ostwald.SystemTests.Console;

/// <summary>One person's browser, which notes every error and every request to another host.</summary>
internal sealed class Visitor
{
    private const string SeriousViolationsScript = """
        async () => {
          const results = await axe.run({ resultTypes: ['violations'] });
          return results.violations
            .filter(violation => ['serious', 'critical'].includes(violation.impact))
            .map(violation => `${violation.id}: ${violation.nodes[0].html}`);
        }
        """;

    private static readonly string Axe = File.ReadAllText(
        Repository.At("tests/peers/node_modules/axe-core/axe.min.js")
    );

    private readonly ConcurrentQueue<string> faults = [];

    public Visitor(IPage page)
    {
        Page = page;
        page.SetDefaultTimeout(90_000);
        page.Console += (_, message) => Note(message.Type == "error", message.Text);
        page.PageError += (_, error) => Note(true, error);
        page.Request += (_, request) => Note(!new Uri(request.Url).IsLoopback, request.Url);
    }

    public IPage Page { get; }

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public Task FollowAsync(string link) =>
        LeaveByAsync(Page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).First);

    public async Task LeaveByAsync(ILocator control)
    {
        await Page.EvaluateAsync("document.body.dataset.left = ''");
        await control.ClickAsync();
        await Page.Locator("body:not([data-left])").WaitForAsync();
        await Page.WaitForLoadStateAsync();
    }

    /// <summary>Fills in the form that has the button, by its fields' names, and sends it.</summary>
    public async Task SendAsync(string button, params (string Name, string Value)[] fields)
    {
        var form = Page.Locator("form", new() { Has = Page.GetByText(button, new() { Exact = true }) }).First;
        await form.EvaluateAsync("form => form.closest('details')?.setAttribute('open', '')");
        foreach (var (name, value) in fields)
        {
            var field = form.Locator($"[name='{name}']");
            var type = await field.EvaluateAsync<string>("field => field.type");
            var filling = type switch
            {
                "select-one" => field.SelectOptionAsync(value),
                "file" => field.SetInputFilesAsync(value),
                "checkbox" => field.CheckAsync(),
                _ => field.FillAsync(value),
            };
            await filling;
        }

        await LeaveByAsync(form.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }));
    }

    public async Task SeesAsync(string text, string within = "main") =>
        Assert.Contains(text, await Page.Locator(within).First.InnerTextAsync(), StringComparison.Ordinal);

    /// <summary>
    /// The page has loaded all its parts, and has no serious accessibility violation. Nothing has gone wrong so far.
    /// </summary>
    public async Task IsSoundAsync()
    {
        await Page.Locator("main:not(:has(a[data-include]))").WaitForAsync();
        await Page.EvaluateAsync(Axe);
        var violations = await Page.EvaluateAsync<string[]>(SeriousViolationsScript);
        Assert.True(
            violations.Length == 0 && faults.IsEmpty,
            $"{Page.Url}: {string.Join('\n', violations.Concat(faults))}"
        );
        Assert.Equal(0, await Page.GetByRole(AriaRole.Alert).CountAsync());
    }

    public void HadNoFault() => Assert.Empty(faults);

    private void Note(bool isFault, string what)
    {
        if (isFault)
        {
            faults.Enqueue(what);
        }
    }
}
