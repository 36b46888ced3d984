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

    /// <summary>Options that show names in code as words.</summary>
    public static IEnumerable<SelectListItem> Named<T>(IEnumerable<T> values) =>
        values.Select(value => new SelectListItem(Readable.Words(value!), $"{value}"));

    /// <summary>Options that show their values as they are.</summary>
    public static IEnumerable<SelectListItem> Verbatim(IEnumerable<string> values) =>
        values.Select(value => new SelectListItem(value, value));

    public override void Process(TagHelperContext context, TagHelperOutput output)
    {
        var control = Control(CurrentValue());
        control.Attributes["name"] = Name;
        if (!Optional && Type != "checkbox")
        {
            control.Attributes["required"] = "";
        }

        output.TagName = "label";
        output.TagMode = TagMode.StartTagAndEndTag;
        output.Attributes.SetAttribute("class", $"field {Type}");
        output.Content.AppendHtml("<span>").Append(Label);
        if (Optional)
        {
            output.Content.AppendHtml(" <i>optional</i>");
        }

        output.Content.AppendHtml("</span>").AppendHtml(control);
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

    private static TagBuilder TextArea(string? value)
    {
        var area = new TagBuilder("textarea");
        area.Attributes["spellcheck"] = "false";
        area.InnerHtml.Append(value ?? "");
        return area;
    }

    // What was typed, if the form has come back. A password is never sent back.
    private string? CurrentValue()
    {
        var request = View.HttpContext.Request;
        if (Type != "password" && request.HasFormContentType && request.Form.TryGetValue(Name, out var typed))
        {
            return typed.ToString();
        }

        return Value;
    }

    private TagBuilder Control(string? value)
    {
        if (Options is not null)
        {
            return Select(Options, value);
        }

        return Type == "textarea" ? TextArea(value) : Input(value);
    }

    private TagBuilder Input(string? value)
    {
        var input = new TagBuilder("input") { TagRenderMode = TagRenderMode.StartTag };
        input.Attributes["type"] = Type == "files" ? "file" : Type;
        input.Attributes["value"] = Type == "checkbox" ? "true" : value;
        switch (Type)
        {
            case "number":
                input.Attributes["step"] = "any";
                break;
            case "files":
                input.Attributes["multiple"] = "";
                break;
            case "checkbox" when value == "true":
                input.Attributes["checked"] = "";
                break;
        }

        return input;
    }
}
