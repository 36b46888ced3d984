using Microsoft.AspNetCore.Html;

namespace Ostwald.Reporting.Console;

public static class Bar
{
    private const double LeastWidthShare = 0.004;

    /// <summary>
    /// A bar in a table's row, between two shares of the row's width. It is SVG because the content security policy
    /// forbids inline styles.
    /// </summary>
    public static IHtmlContent Between(double from, double to, string style)
    {
        var left = Clamped(Math.Min(from, to));
        var right = Clamped(Math.Max(from, to));
        var width = Math.Max(LeastWidthShare, right - left);
        return new HtmlString(
            $"""<svg class="bar {style}" aria-hidden="true">"""
                + $"""<rect x="{Shown.Percent(left)}" width="{Shown.Percent(width)}" height="100%" rx="3"/></svg>"""
        );
    }

    private static double Clamped(double share) => double.IsFinite(share) ? Math.Clamp(share, 0, 1) : 0;
}
