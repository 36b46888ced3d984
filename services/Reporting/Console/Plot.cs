using System.Text.Encodings.Web;

namespace Ostwald.Reporting.Console;

/// <summary>
/// Writes a chart's SVG elements. X is in percent, so that the chart fits any width while its text keeps its size. Y is
/// in pixels.
/// </summary>
internal sealed class Plot(TextWriter writer, HtmlEncoder encoder, Axis xAxis, Axis yAxis, string unit)
{
    public const int Height = 190;

    // A path cannot be given in percent, so it is drawn this wide and then stretched.
    private const int PathWidth = 1000;
    private const int MostValuesOfThickLine = 200;
    private const double ColumnShareOfCategory = 0.6;
    private const double WidestColumnPercent = 16;

    // How far the columns at each X reach so far. Negative ones stack downwards, apart from the others.
    private readonly Dictionary<(double X, bool IsNegative), double> stacks = [];

    /// <summary>Unless all the X labels fit, a narrow screen hides every second one.</summary>
    public void WriteAxes(bool allLabelsFit)
    {
        foreach (var (y, text) in yAxis.Labels)
        {
            writer.Write($"""<line class="grid" x2="100%" y1="{Y(y):0.#}" y2="{Y(y):0.#}"/>""");
            writer.Write($"""<text x="-8" y="{Y(y) + 4:0.#}" text-anchor="end">{text}</text>""");
        }

        foreach (var (index, (x, text)) in xAxis.Labels.Index())
        {
            var style = index % 2 == 1 && !allLabelsFit ? "minor" : "";
            writer.Write($"""<text class="{style}" x="{X(x):0.##}%" y="{Height + 18}" text-anchor="middle">""");
            writer.Write($"{encoder.Encode(text)}</text>");
        }
    }

    public void WriteSeries(Series series)
    {
        writer.Write($"""<g class="{series.Style}">""");
        if (series.Mark is Mark.Line or Mark.Dots)
        {
            WritePath(series);
        }
        else
        {
            WriteShapes(series);
        }

        writer.Write("</g>");
    }

    public void WriteLink(ChartLink link)
    {
        var left = Math.Max(0, X(link.From));
        var right = Math.Min(100, X(link.To));
        var width = Math.Max(0, right - left);
        var label = encoder.Encode(link.Label);
        writer.Write($"""<a href="{encoder.Encode(link.Address)}" tabindex="-1" aria-label="{label}">""");
        writer.Write($"""<rect class="hit" x="{left:0.##}%" width="{width:0.##}%" height="{Height}">""");
        writer.Write($"<title>{label}</title></rect></a>");
    }

    private void WritePath(Series series)
    {
        var style = series switch
        {
            { Mark: Mark.Dots } => "dots",
            { Values.Count: > MostValuesOfThickLine } => "fine",
            _ => "",
        };
        writer.Write($"""<svg height="{Height}" viewBox="0 0 {PathWidth} {Height}" preserveAspectRatio="none">""");
        writer.Write($"<path class=\"{style}\" d=\"");
        var continuesLine = false;
        foreach (var (x, height) in series.Values)
        {
            if (height is { } y)
            {
                // "h0" is a line of no length, which its round cap shows as a dot.
                var pathX = X(x) * PathWidth / 100;
                writer.Write(continuesLine ? $"L{pathX:0.#} {Y(y):0.#}" : $"M{pathX:0.#} {Y(y):0.#}h0");
            }

            continuesLine = series.Mark == Mark.Line && height is not null;
        }

        writer.Write("\"/></svg>");
    }

    private void WriteShapes(Series series)
    {
        foreach (var (x, height) in series.Values)
        {
            if (height is not { } y)
            {
                continue;
            }

            switch (series.Mark)
            {
                case Mark.Level:
                    writer.Write($"""<line class="level" x2="100%" y1="{Y(y):0.#}" y2="{Y(y):0.#}"/>""");
                    break;
                case Mark.Points:
                    writer.Write($"""<circle cx="{X(x):0.##}%" cy="{Y(y):0.#}" r="4">{Tooltip(series, y)}</circle>""");
                    break;
                default:
                    WriteColumn(series, x, y);
                    break;
            }
        }
    }

    private void WriteColumn(Series series, double x, double y)
    {
        var stack = (x, IsNegative: y < 0);
        var foot = stacks.GetValueOrDefault(stack);
        var head = foot + y;
        stacks[stack] = head;

        var width = Math.Min(WidestColumnPercent, X(x + ColumnShareOfCategory) - X(x));
        var left = X(x) - (width / 2);
        var top = Y(Math.Max(foot, head));
        var height = Math.Abs(Y(foot) - Y(head));
        writer.Write($"""<rect x="{left:0.##}%" width="{width:0.##}%" y="{top:0.#}" height="{height:0.#}">""");
        writer.Write($"{Tooltip(series, y)}</rect>");
    }

    private string Tooltip(Series series, double y) =>
        $"<title>{encoder.Encode(series.Name)}: {Shown.Figure(y)} {encoder.Encode(unit)}</title>";

    private double X(double value) => 100 * (value - xAxis.Low) / (xAxis.High - xAxis.Low);

    private double Y(double value) => Height * (yAxis.High - value) / (yAxis.High - yAxis.Low);
}
