using Microsoft.AspNetCore.Razor.TagHelpers;

namespace Ostwald.Reporting.Console.Forms;

/// <summary>Links a word to its entry in the glossary.</summary>
[HtmlTargetElement("term")]
public sealed class TermTagHelper : TagHelper
{
    /// <summary>The entry's first name.</summary>
    public string Of { get; set; } = "";

    public override void Process(TagHelperContext context, TagHelperOutput output)
    {
        output.TagName = "a";
        output.Attributes.SetAttribute("class", "term");
        output.Attributes.SetAttribute("href", Glossary.LinkTo(Of));
    }
}
