using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Html;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;

namespace Ostwald.Reporting.Console.Charts;

/// <summary>A chart's caption and its data, which <c>charts.js</c> draws with uPlot.</summary>
public sealed class Chart(string title, string unit, params IEnumerable<Series> series) : IHtmlContent
{
    private readonly List<Series> drawn = [.. series.Where(one => one.Values.Any(value => value.Y is not null))];

    /// <summary>The names of X = 0, 1, 2 and so on.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    /// <summary>
    /// The name of a numeric X axis. With neither this nor categories, X is a time from <see cref="At"/>.
    /// </summary>
    public string? Abscissa { get; init; }

    public bool FromZero { get; init; }

    /// <summary>Where a click on a time leads. The time is added to its end.</summary>
    public string? LinkPrefix { get; init; }

    /// <summary>The times that the axis shows, whatever the data has.</summary>
    public Period? Span { get; init; }

    public static double At(DateTimeOffset time) => time.ToUnixTimeMilliseconds() / 1000.0;

    public void WriteTo(TextWriter writer, HtmlEncoder encoder)
    {
        writer.Write("""<figure class="chart">""");
        writer.Write($"<figcaption>{encoder.Encode(title)} <span>{encoder.Encode(unit)}</span></figcaption>");
        if (drawn.All(one => one.Mark == Mark.Level))
        {
            writer.Write("""<p class="empty">There is nothing to draw yet.</p></figure>""");
            return;
        }

        // The serializer's default escapes '<', so no text of a user's can end the element.
        writer.Write("""<script type="application/json">""");
        writer.Write(JsonSerializer.Serialize(Description(), OstwaldJson.Options));
        writer.Write("""</script><div class="plot"><noscript>Charts need JavaScript.</noscript></div></figure>""");
    }

    // Single precision is more than a screen shows, and halves the page.
    private static float? Shortened(double? value) =>
        value is { } number && float.IsFinite((float)number) ? (float)number : null;

    private object Description() =>
        new
        {
            title,
            unit,
            Categories,
            Abscissa,
            FromZero,
            LinkPrefix,
            Span = Span is null ? null : new[] { At(Span.From), At(Span.To) },
            Series = drawn.Select(one => new
            {
                one.Name,
                one.Style,
                one.Mark,
                X = one.Values.Select(value => value.X),
                Y = one.Values.Select(value => Shortened(value.Y)),
            }),
        };
}
