using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;

namespace Ostwald.Reporting.Console.Forms;

/// <summary>
/// Each form says which it is, so that only the one that was sent gets back its values and its problems.
/// </summary>
[HtmlTargetElement("form", Attributes = "[method=post]")]
public sealed class FormTagHelper(FormProblems problems) : TagHelper
{
    private const string IdField = "form-id";

    [ViewContext]
    [HtmlAttributeNotBound]
    public ViewContext View { get; set; } = null!;

    // The framework's own helper renders the fields before this one is processed.
    public override void Init(TagHelperContext context)
    {
        var request = View.HttpContext.Request;
        problems.IsInSentForm = request.HasFormContentType && request.Form[IdField] == IdOf(context);
    }

    public override async Task ProcessAsync(TagHelperContext context, TagHelperOutput output)
    {
        output.Content.SetHtmlContent(await output.GetChildContentAsync());
        output
            .Content.AppendHtml($"<input type=\"hidden\" name=\"{IdField}\" value=\"")
            .Append(IdOf(context))
            .AppendHtml("\">");
        foreach (var problem in problems.IsInSentForm ? problems.Take(_ => true) : [])
        {
            output
                .PreContent.AppendHtml("""<p class="notice bad" role="alert">""")
                .Append(problem.WithLabel())
                .AppendHtml("</p>");
        }

        problems.IsInSentForm = false;
    }

    private static string IdOf(TagHelperContext context) =>
        string.Join(
            ' ',
            context
                .AllAttributes.Where(one => one.Name.StartsWith("asp-", StringComparison.Ordinal))
                .Select(one => one.Value)
        );
}

/// <summary>A part that is folded away stays open when a form in it has a problem.</summary>
[HtmlTargetElement("details")]
public sealed class DetailsTagHelper(FormProblems problems) : TagHelper
{
    public override async Task ProcessAsync(TagHelperContext context, TagHelperOutput output)
    {
        var takenBefore = problems.Taken;
        output.Content.SetHtmlContent(await output.GetChildContentAsync());
        var isOpen = output.Attributes["data-open"]?.Value?.ToString() == "yes" || problems.Taken > takenBefore;
        output.Attributes.RemoveAll("data-open");
        if (isOpen)
        {
            output.Attributes.SetAttribute("open", "");
        }
    }
}
