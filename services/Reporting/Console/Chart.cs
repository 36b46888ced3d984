using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Html;

namespace Ostwald.Reporting.Console;

public enum Mark
{
    Line,
    Dots,
    Points,
    Columns,
    Level,
}

/// <summary><see cref="Style"/> is a class of the style sheet. A line breaks where <c>Y</c> is null, and columns stack in the order of their series.</summary>
public sealed record Series(string Name, string Style, Mark Mark, IReadOnlyList<(double X, double? Y)> Values)
{
    public static Series Level(string name, string style, params double?[] heights) =>
        new(name, style, Mark.Level, [.. heights.Select(height => (0.0, height))]);
}

public sealed record ChartLink(double From, double To, string Label, string Address);

/// <summary>An SVG chart. Across it everything is placed in percent, so that it fits any width while its text keeps its size.</summary>
public sealed class Chart(string title, string unit, params IEnumerable<Series> series) : IHtmlContent
{
    private const int Height = 190;
    private const int PathWidth = 1000;
    private const int MostLabels = 8;

    private readonly List<Series> drawn = [.. series.Where(one => one.Values.Any(value => value.Y is not null))];
    private (double Low, double High) across;
    private (double Low, double High) up;

    /// <summary>The names of X = 0, 1, 2 and so on.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    /// <summary>The name of a numeric X axis. With neither this nor categories, X is a time from <see cref="At"/>.</summary>
    public string? Abscissa { get; init; }

    public bool FromZero { get; init; }

    public IEnumerable<ChartLink> Links { get; init; } = [];

    /// <summary>Days on the plant's own clock.</summary>
    public static double At(DateTimeOffset time) => (time.DateTime - DateTime.UnixEpoch).TotalDays;

    public void WriteTo(TextWriter writer, HtmlEncoder encoder)
    {
        writer.Write(
            $"""<figure class="chart"><figcaption>{encoder.Encode(title)} <span>{encoder.Encode(unit)}</span></figcaption>"""
        );
        if (drawn.All(one => one.Mark == Mark.Level))
        {
            writer.Write("""<p class="empty">There is nothing to draw yet.</p></figure>""");
            return;
        }

        writer.Write($"""<svg height="{Height}" role="group" aria-label="{encoder.Encode(title)}">""");
        WriteAxes(writer, encoder);
        var stacks = new Dictionary<(double, bool), double>();
        foreach (var one in drawn)
        {
            writer.Write($"""<g class="{one.Style}">{Draw(one, stacks, encoder)}</g>""");
        }

        foreach (var link in Links)
        {
            var (left, right) = (Math.Max(0, X(link.From)), Math.Min(100, X(link.To)));
            writer.Write(
                $"""<a href="{encoder.Encode(link.Address)}" tabindex="-1" aria-label="{encoder.Encode(link.Label)}"><rect class="hit" x="{left:0.##}%" width="{Math.Max(0, right - left):0.##}%" height="{Height}"><title>{encoder.Encode(link.Label)}</title></rect></a>"""
            );
        }

        writer.Write(
            $"""</svg>{(Abscissa is null ? "" : $"""<p class="abscissa">{encoder.Encode(Abscissa)}</p>""")}<ul class="legend">"""
        );
        drawn.ForEach(one =>
            writer.Write(
                $"""<li><i class="{one.Style} {(one.Mark is Mark.Line or Mark.Level ? "dash" : "")}"></i>{encoder.Encode(one.Name)}</li>"""
            )
        );
        writer.Write("</ul></figure>");
    }

    // Round steps of 1, 2 or 5, about four of them, which take in both ends.
    private static double[] Ticks(double low, double high)
    {
        var rough = (high - low > 1e-9 * Math.Abs(high) ? high - low : Math.Max(1, Math.Abs(high) / 10)) / 5;
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = new[] { 1, 2, 5, 10 }.First(multiple => multiple == 10 || multiple * power >= rough) * power;
        var first = Math.Floor(low / step);
        return
        [
            .. Enumerable
                .Range(0, (int)Math.Max(2, Math.Ceiling(high / step) - first + 1))
                .Select(index => ((first + index) * step) + 0.0),
        ];
    }

    private void WriteAxes(TextWriter writer, HtmlEncoder encoder)
    {
        var stacked = drawn
            .Where(one => one.Mark == Mark.Columns)
            .SelectMany(one => one.Values)
            .GroupBy(value => (value.X, value.Y < 0))
            .Select(stack => stack.Sum(value => value.Y) ?? 0);
        List<double> heights =
        [
            .. drawn.SelectMany(one => one.Values).Select(value => value.Y).OfType<double>(),
            .. stacked,
            .. FromZero ? new[] { 0.0 } : [],
        ];
        var ticks = Ticks(heights.Min(), heights.Max());
        up = (ticks[0], ticks[^1]);
        foreach (var tick in ticks)
        {
            writer.Write(
                $"""<line class="grid" x2="100%" y1="{Y(tick):0.#}" y2="{Y(tick):0.#}"/><text x="-8" y="{Y(tick) + 4:0.#}" text-anchor="end">{Shown.Figure(tick)}</text>"""
            );
        }

        foreach (var (index, (x, label)) in LayOutAcross().Index())
        {
            writer.Write(
                $"""<text class="{(index % 2 == 1 && Categories is not { Count: < 6 } ? "minor" : "")}" x="{X(x):0.##}%" y="{Height + 18}" text-anchor="middle">{encoder.Encode(label)}</text>"""
            );
        }
    }

    private IEnumerable<(double X, string Label)> LayOutAcross()
    {
        if (Categories is not null)
        {
            across = (-0.5, Categories.Count - 0.5);
            return Categories
                .Select((name, index) => ((double)index, name))
                .Where((_, index) => index % ((Categories.Count + MostLabels - 1) / MostLabels) == 0);
        }

        var places = drawn
            .Where(one => one.Mark != Mark.Level)
            .SelectMany(one => one.Values)
            .Select(value => value.X)
            .ToList();
        if (Abscissa is not null)
        {
            var ticks = Ticks(places.Min(), places.Max());
            across = (ticks[0], ticks[^1]);
            return ticks.Select(tick => (tick, Shown.Figure(tick)));
        }

        across = (places.Min(), Math.Max(places.Max(), places.Min() + 0.25));
        var days = across.High - across.Low;
        var format = days switch
        {
            < 5 => "d MMM HH:mm",
            < 250 => "d MMM",
            _ => "MMM yyyy",
        };
        return new[] { 0.1, 0.3, 0.5, 0.7, 0.9 }
            .Select(share => across.Low + (share * days))
            .Select(day => (day, DateTime.UnixEpoch.AddDays(day).ToString(format, CultureInfo.InvariantCulture)));
    }

    private string Draw(Series one, Dictionary<(double, bool), double> stacks, HtmlEncoder encoder)
    {
        var (svg, penDown) = (new StringBuilder(), false);
        foreach (var (x, height) in one.Values)
        {
            if (height is { } y)
            {
                var tip = one.Mark is Mark.Points or Mark.Columns
                    ? $"<title>{encoder.Encode(one.Name)}: {Shown.Figure(y)} {encoder.Encode(unit)}</title>"
                    : "";
                svg.Append(
                    one.Mark switch
                    {
                        Mark.Line when penDown => $"L{X(x) * PathWidth / 100:0.#} {Y(y):0.#}",
                        Mark.Line or Mark.Dots => $"M{X(x) * PathWidth / 100:0.#} {Y(y):0.#}h0",
                        Mark.Points => $"""<circle cx="{X(x):0.##}%" cy="{Y(y):0.#}" r="4">{tip}</circle>""",
                        Mark.Level => $"""<line class="level" x2="100%" y1="{Y(y):0.#}" y2="{Y(y):0.#}"/>""",
                        _ => Column(x, y, stacks, tip),
                    }
                );
            }

            penDown = height is not null;
        }

        return one.Mark is Mark.Line or Mark.Dots
            ? $"""<svg height="{Height}" viewBox="0 0 {PathWidth} {Height}" preserveAspectRatio="none"><path class="{(one.Mark == Mark.Dots ? "dots" : one.Values.Count > 200 ? "fine" : "")}" d="{svg}"/></svg>"""
            : svg.ToString();
    }

    private string Column(double x, double y, Dictionary<(double, bool), double> stacks, string tip)
    {
        var (foot, width) = (stacks.GetValueOrDefault((x, y < 0)), Math.Min(16, X(x + 0.6) - X(x)));
        var head = stacks[(x, y < 0)] = foot + y;
        return $"""<rect x="{X(x) - (width / 2):0.##}%" width="{width:0.##}%" y="{Y(Math.Max(foot, head)):0.#}" height="{Math.Abs(Y(foot) - Y(head)):0.#}">{tip}</rect>""";
    }

    private double X(double value) => 100 * (value - across.Low) / (across.High - across.Low);

    private double Y(double value) => Height * (up.High - value) / (up.High - up.Low);
}
