using Microsoft.AspNetCore.Razor.TagHelpers;

namespace Ostwald.Reporting.Console;

/// <summary>A table that is wider than the screen scrolls by itself, also from the keyboard.</summary>
[HtmlTargetElement("table")]
public sealed class TableTagHelper : TagHelper
{
    public override void Process(TagHelperContext context, TagHelperOutput output)
    {
        output.PreElement.AppendHtml("""<div class="scroll" tabindex="0">""");
        output.PostElement.AppendHtml("</div>");
    }
}
