using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Spectre.Console;

namespace Ostwald.Cli.Showing;

/// <summary>Output for people. Users' text is never read as markup, and carries nothing that a terminal would obey.</summary>
internal static class Show
{
    private const int RedirectedWidth = 160;

    private static readonly Lazy<IAnsiConsole> Output = new(() =>
    {
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Ansi = Console.IsOutputRedirected ? AnsiSupport.No : AnsiSupport.Detect,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width =
            Console.IsOutputRedirected || console.Profile.Width < 20 ? RedirectedWidth : console.Profile.Width;
        return console;
    });

    public static string Number(double? value, int decimals = 0) =>
        value is { } number ? number.ToString($"N{decimals}", System.Globalization.CultureInfo.InvariantCulture) : "–";

    public static string Signed(double? value, int decimals = 1) =>
        value > 0 ? $"+{Number(value, decimals)}" : Number(value + 0.0, decimals);

    public static string Factor(double? tonnesPerTonne) => Number(tonnesPerTonne * 1000, 4);

    public static string Time(DateTimeOffset? time) => time is null ? "–" : $"{time:yyyy-MM-dd HH:mm}";

    public static string Name(Enum? value) => value is null ? "–" : OstwaldJson.NameOf(value);

    public static void Heading(string text) =>
        Output.Value.Write(new Text($"\n{Quoted.Printable(text)}\n", new Style(decoration: Decoration.Bold)));

    public static void Line(string text) => Console.WriteLine(Quoted.Printable(text));

    /// <summary>A header that starts with '>' is a column of numbers.</summary>
    public static void Table(string[] headers, IEnumerable<string?[]> rows)
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (var header in headers)
        {
            table.AddColumn(
                new TableColumn(new Text(header.TrimStart('>')))
                {
                    Alignment = header.StartsWith('>') ? Justify.Right : Justify.Left,
                    NoWrap = header.StartsWith('>'),
                    Padding = new Padding(0, 0, 1, 0),
                }
            );
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Quoted.Printable(cell ?? ""))));
        }

        Output.Value.Write(table);
    }

    public static void Findings(IReadOnlyList<Finding> findings, bool withNotes = true)
    {
        var shown = findings
            .Where(finding => withNotes || finding.Severity != Severity.Note)
            .OrderByDescending(finding => finding.Severity)
            .ToList();
        if (findings.Count > 0)
        {
            Heading(
                $"Findings: {string.Join(", ", findings.CountBy(finding => finding.Severity).OrderByDescending(count => count.Key).Select(count => $"{count.Value} {Name(count.Key)}"))}{(shown.Count < findings.Count ? " (--notes shows the notes)" : "")}"
            );
        }

        foreach (var finding in shown)
        {
            var colour = finding.Severity switch
            {
                Severity.Blocking => Color.Red,
                Severity.Warning => Color.Yellow,
                _ => Color.Grey,
            };
            Output.Value.Write(new Text($"  {Name(finding.Severity), -8} ", new Style(colour)));
            Line($"{finding.Campaign ?? "plant"}  {finding.Code}: {finding.Message}");
        }
    }

    /// <summary>Shows a bar on standard error if that is a terminal. <paramref name="work"/> reports what it is at, and its share done.</summary>
    public static Task<T> ProgressAsync<T>(Func<Action<string, double>, Task<T>> work) =>
        Console.IsErrorRedirected
            ? work((_, _) => { })
            : AnsiConsole
                .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) })
                .Progress()
                .AutoClear(true)
                .StartAsync(context =>
                {
                    var bar = context.AddTask("Starting", maxValue: 1);
                    return work(
                        (what, share) => (bar.Description, bar.Value) = (Markup.Escape(Quoted.Printable(what)), share)
                    );
                });
}
