using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Ostwald.Reports;

namespace Ostwald.Reporting.Console.Forms;

/// <summary>A labelled input, which keeps what was typed when its form comes back.</summary>
[HtmlTargetElement("field", TagStructure = TagStructure.WithoutEndTag)]
public sealed class FieldTagHelper(FormProblems problems) : TagHelper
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

    /// <summary>Its entry in the glossary.</summary>
    public string? Term { get; set; }

    /// <summary>What the API calls it, if not by its name.</summary>
    public string? Alias { get; set; }

    public IEnumerable<SelectListItem>? Options { get; set; }

    /// <summary>Options that show names in code as words.</summary>
    public static IEnumerable<SelectListItem> Named<T>(IEnumerable<T> values) =>
        values.Select(value => new SelectListItem(Readable.Words(value!), $"{value}"));

    /// <summary>Options that show their values as they are.</summary>
    public static IEnumerable<SelectListItem> Verbatim(IEnumerable<string> values) =>
        values.Select(value => new SelectListItem(value, value));

    public override void Process(TagHelperContext context, TagHelperOutput output)
    {
        var isSent = problems.IsInSentForm;
        var own = isSent ? problems.Take(IsAboutThis) : [];
        var control = Control(isSent ? TypedValue() : Value);
        control.Attributes["name"] = Name;
        if (!Optional && Type != "checkbox")
        {
            control.Attributes["required"] = "";
        }

        if (own.Count > 0)
        {
            control.Attributes["aria-invalid"] = "true";
        }

        output.TagName = "label";
        output.TagMode = TagMode.StartTagAndEndTag;
        output.Attributes.SetAttribute("class", $"field {Type}");
        output.Content.AppendHtml("<span>").Append(Label);
        if (Optional && Type != "checkbox")
        {
            output.Content.AppendHtml(" <i>optional</i>");
        }

        output.Content.AppendHtml("</span>").AppendHtml(control);
        foreach (var problem in own)
        {
            output
                .Content.AppendHtml("""<strong class="problem" role="alert">""")
                .Append(problem.Message)
                .AppendHtml("</strong>");
        }

        if (!string.IsNullOrEmpty(Hint) || !string.IsNullOrEmpty(Term))
        {
            output.Content.AppendHtml("<small>").Append($"{Hint} ").AppendHtml(TermLink()).AppendHtml("</small>");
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

    private bool IsAboutThis(FormProblem problem) =>
        problem.IsAboutFile
            ? Type is "file" or "files"
            : problem.IsAbout(Name) || (Alias is { Length: > 0 } && problem.IsAbout(Alias));

    // It opens beside the form, so that nothing typed is lost.
    private IHtmlContent TermLink()
    {
        if (string.IsNullOrEmpty(Term))
        {
            return HtmlString.Empty;
        }

        var link = new TagBuilder("a") { Attributes = { ["href"] = Glossary.LinkTo(Term), ["target"] = "_blank" } };
        link.InnerHtml.Append($"Glossary: {Term}");
        return link;
    }

    // A password is never sent back.
    private string? TypedValue() => Type == "password" ? null : View.HttpContext.Request.Form[Name].ToString();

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
