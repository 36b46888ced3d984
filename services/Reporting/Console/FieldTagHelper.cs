using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Ostwald.Reports;

namespace Ostwald.Reporting.Console;

/// <summary>A labelled input, which keeps what was typed when its form comes back.</summary>
[HtmlTargetElement("field", TagStructure = TagStructure.WithoutEndTag)]
public sealed class FieldTagHelper : TagHelper
{
    [ViewContext]
    [HtmlAttributeNotBound]
    public ViewContext View { get; set; } = null!;

    public string Name { get; set; } = "";

    public string Label { get; set; } = "";

    /// <summary>An input's type, or "textarea", or "files" for several.</summary>
    public string Type { get; set; } = "text";

    public string? Value { get; set; }

    public string? Hint { get; set; }

    public bool Optional { get; set; }

    public IEnumerable<SelectListItem>? Options { get; set; }

    public static IEnumerable<SelectListItem> Named<T>(IEnumerable<T> values) =>
        values.Select(value => new SelectListItem(Readable.Words(value!), $"{value}"));

    public override void Process(TagHelperContext context, TagHelperOutput output)
    {
        var request = View.HttpContext.Request;
        var value =
            Type != "password" && request.HasFormContentType && request.Form.TryGetValue(Name, out var typed)
                ? typed.ToString()
                : Value;
        var control =
            Options is not null ? Select(Options, value)
            : Type == "textarea" ? new TagBuilder("textarea") { Attributes = { ["spellcheck"] = "false" } }
            : Input(value);
        control.InnerHtml.Append(Type == "textarea" ? value ?? "" : "");
        control.Attributes["name"] = Name;
        if (!Optional && Type != "checkbox")
        {
            control.Attributes["required"] = "";
        }

        (output.TagName, output.TagMode) = ("label", TagMode.StartTagAndEndTag);
        output.Attributes.SetAttribute("class", $"field {Type}");
        output
            .Content.AppendHtml("<span>")
            .Append(Label)
            .AppendHtml(Optional ? " <i>optional</i></span>" : "</span>")
            .AppendHtml(control);
        if (Hint is not null)
        {
            output.Content.AppendHtml("<small>").Append(Hint).AppendHtml("</small>");
        }
    }

    private static TagBuilder Select(IEnumerable<SelectListItem> options, string? value)
    {
        var select = new TagBuilder("select");
        foreach (var item in options)
        {
            var option = new TagBuilder("option") { Attributes = { ["value"] = item.Value } };
            option.InnerHtml.Append(item.Text);
            if (item.Value == value)
            {
                option.Attributes["selected"] = "";
            }

            select.InnerHtml.AppendHtml(option);
        }

        return select;
    }

    private TagBuilder Input(string? value)
    {
        var input = new TagBuilder("input")
        {
            TagRenderMode = TagRenderMode.StartTag,
            Attributes =
            {
                ["type"] = Type == "files" ? "file" : Type,
                ["value"] = Type == "checkbox" ? "true" : value,
            },
        };
        input.MergeAttributes(
            Type switch
            {
                "number" => new Dictionary<string, string?> { ["step"] = "any" },
                "files" => new() { ["multiple"] = "" },
                "checkbox" when value == "true" => new() { ["checked"] = "" },
                _ => [],
            }
        );
        return input;
    }
}
