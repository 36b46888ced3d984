using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Html;

namespace Ostwald.Reporting.Console;

/// <summary>A stretch of a chart's X axis that leads to another page.</summary>
public sealed record ChartLink(double From, double To, string Label, string Address);

/// <summary>An SVG chart with its caption and legend.</summary>
public sealed class Chart(string title, string unit, params IEnumerable<Series> series) : IHtmlContent
{
    private const int CategoriesOnNarrowScreen = 5;

    private readonly List<Series> drawn = [.. series.Where(one => one.Values.Any(value => value.Y is not null))];

    /// <summary>The names of X = 0, 1, 2 and so on.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    /// <summary>
    /// The name of a numeric X axis. With neither this nor categories, X is a time from <see cref="At"/>.
    /// </summary>
    public string? Abscissa { get; init; }

    public bool FromZero { get; init; }

    public IEnumerable<ChartLink> Links { get; init; } = [];

    /// <summary>A time as an X value: days since 1970 on the plant's own clock.</summary>
    public static double At(DateTimeOffset time) => (time.DateTime - DateTime.UnixEpoch).TotalDays;

    public void WriteTo(TextWriter writer, HtmlEncoder encoder)
    {
        writer.Write("""<figure class="chart">""");
        writer.Write($"<figcaption>{encoder.Encode(title)} <span>{encoder.Encode(unit)}</span></figcaption>");
        if (drawn.All(one => one.Mark == Mark.Level))
        {
            writer.Write("""<p class="empty">There is nothing to draw yet.</p></figure>""");
            return;
        }

        WritePlot(writer, encoder);
        if (Abscissa is not null)
        {
            writer.Write($"""<p class="abscissa">{encoder.Encode(Abscissa)}</p>""");
        }

        WriteLegend(writer, encoder);
        writer.Write("</figure>");
    }

    private void WritePlot(TextWriter writer, HtmlEncoder encoder)
    {
        var plot = new Plot(writer, encoder, XAxis(), YAxis(), unit);
        writer.Write($"""<svg height="{Plot.Height}" role="group" aria-label="{encoder.Encode(title)}">""");
        plot.WriteAxes(allLabelsFit: Categories is { Count: <= CategoriesOnNarrowScreen });
        foreach (var one in drawn)
        {
            plot.WriteSeries(one);
        }

        foreach (var link in Links)
        {
            plot.WriteLink(link);
        }

        writer.Write("</svg>");
    }

    private void WriteLegend(TextWriter writer, HtmlEncoder encoder)
    {
        writer.Write("""<ul class="legend">""");
        foreach (var one in drawn)
        {
            var shape = one.Mark is Mark.Line or Mark.Level ? "dash" : "";
            writer.Write($"""<li><i class="{one.Style} {shape}"></i>{encoder.Encode(one.Name)}</li>""");
        }

        writer.Write("</ul>");
    }

    private Axis XAxis()
    {
        if (Categories is not null)
        {
            return Axis.OfCategories(Categories);
        }

        var xs = drawn
            .Where(one => one.Mark != Mark.Level)
            .SelectMany(one => one.Values)
            .Select(value => value.X)
            .ToList();
        return Abscissa is null ? Axis.OfDays(xs.Min(), xs.Max()) : Axis.OfNumbers(xs.Min(), xs.Max());
    }

    private Axis YAxis()
    {
        var heights = drawn.SelectMany(one => one.Values).Select(value => value.Y).OfType<double>().ToList();
        var stackHeights = drawn
            .Where(one => one.Mark == Mark.Columns)
            .SelectMany(one => one.Values)
            .GroupBy(value => (value.X, IsNegative: value.Y < 0))
            .Select(stack => stack.Sum(value => value.Y) ?? 0);
        heights.AddRange(stackHeights);
        if (FromZero)
        {
            heights.Add(0);
        }

        return Axis.OfNumbers(heights.Min(), heights.Max());
    }
}
