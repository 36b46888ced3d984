using System.Text.RegularExpressions;
using Markdig;
using Markdig.Extensions.Tables;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;
using Microsoft.AspNetCore.Html;

namespace Ostwald.Reporting.Console;

/// <summary>The manual's own glossary, as a page of the console.</summary>
public static partial class Glossary
{
    public static IHtmlContent Html => field ??= Render();

    public static string LinkTo(string term) => $"{ConsoleHost.Root}/help#{IdOf(term)}";

    private static string IdOf(string term) => $"term-{NotInId().Replace(term.Split(',')[0].ToLowerInvariant(), "-")}";

    private static HtmlString Render()
    {
        using var source = new StreamReader(typeof(Glossary).Assembly.GetManifestResourceStream("glossary.md")!);
        var pipeline = new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers().DisableHtml().Build();
        var document = Markdown.Parse(source.ReadToEnd(), pipeline);

        // Its first heading and sentence are about the manual, whose other pages are not served here.
        document.RemoveAt(0);
        document.RemoveAt(0);
        foreach (
            var link in document.Descendants<LinkInline>().Where(link => link.Url?.StartsWith('#') != true).ToList()
        )
        {
            link.ReplaceBy(new ContainerInline());
        }

        foreach (var row in document.Descendants<TableRow>().Where(row => !row.IsHeader))
        {
            var words = row[0].Descendants<LiteralInline>().Select(literal => literal.Content.ToString());
            row.GetAttributes().Id = IdOf(string.Concat(words));
        }

        return new HtmlString(document.ToHtml(pipeline));
    }

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotInId();
}
