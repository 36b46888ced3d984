using Microsoft.AspNetCore.Html;

namespace Ostwald.Reporting.Console;

public static class Bar
{
    /// <summary>A bar in a row of a table, between two shares of the row's width. An inline style would break the content policy.</summary>
    public static IHtmlContent Between(double from, double to, string style)
    {
        static double Within(double share) => double.IsFinite(share) ? Math.Clamp(share, 0, 1) : 0;
        var (left, right) = (Within(Math.Min(from, to)), Within(Math.Max(from, to)));
        return new HtmlString(
            $"""<svg class="bar {style}" aria-hidden="true"><rect x="{Shown.Percent(left)}" width="{Shown.Percent(Math.Max(0.004, right - left))}" height="100%" rx="3"/></svg>"""
        );
    }
}
