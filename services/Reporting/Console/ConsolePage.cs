using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Ostwald.Contracts.Access;
using Ostwald.Contracts.Alerts;
using Ostwald.Contracts.Refusals;
using Ostwald.Reporting.Console.Forms;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Reporting.Console;

/// <summary>
/// A form that is refused comes back with the cause and what was typed. A page that cannot be read says why.
/// </summary>
public abstract class ConsolePage : PageModel
{
    public const string Notice = "notice";

    public Caller Caller => HttpContext.Caller();

    protected PublicApi Api => field ??= HttpContext.RequestServices.GetRequiredService<PublicApi>();

    protected FormProblems FormProblems => HttpContext.RequestServices.GetRequiredService<FormProblems>();

    /// <summary>Whether the form that was sent holds JSON as its user typed it.</summary>
    protected bool WasJsonTyped { get; set; }

    public Task OnGetAsync() => LoadAsync();

    public Task<IActionResult> OnPostAcknowledgeAsync(string plant, Guid alert, string note) =>
        ChangeAsync(
            () =>
                Api.PostAsync($"plants/{Uri.EscapeDataString(plant)}/alerts/{alert}/acknowledge", new AlertNote(note)),
            "The alert is acknowledged."
        );

    public override async Task OnPageHandlerExecutionAsync(
        PageHandlerExecutingContext context,
        PageHandlerExecutionDelegate next
    )
    {
        if (context.HandlerMethod is null)
        {
            context.Result = new Refusal(StatusCodes.Status404NotFound, "This page has no such form.").AsPage();
            return;
        }

        var outcome = await next();
        if (Response.HasStarted)
        {
            outcome.Result = new EmptyResult();
        }
        else if (Refusal.Of(outcome.Exception) is { } refusal)
        {
            outcome.ExceptionHandled = true;
            outcome.Result = refusal.AsPage();
        }
    }

    protected abstract Task LoadAsync();

    /// <summary>Guards what a page reads or does without the API, which would otherwise check the permission.</summary>
    protected void Demand(Permission permission)
    {
        if (!Caller.May(permission))
        {
            throw new ForbiddenException("This token's role does not allow this.");
        }
    }

    /// <summary>
    /// Makes a change, and leads to <paramref name="then"/> or back to this page, so that reloading repeats nothing.
    /// </summary>
    protected Task<IActionResult> ChangeAsync(Func<Task> change, string? done, string? then = null) =>
        AttemptAsync(async () =>
        {
            await change();
            return Done(done, then);
        });

    protected IActionResult Done(string? notice, string? then = null)
    {
        TempData[Notice] = notice;
        return LocalRedirect(then ?? Request.Path.ToString());
    }

    /// <summary>For a question that the user put in a form: a refusal is shown beside the form.</summary>
    protected async Task<T?> AnswerAsync<T>(string path)
        where T : class
    {
        try
        {
            return await Api.GetAsync<T>(path);
        }
        catch (ApiRefusalException refusal)
        {
            Show(Refusal.Of(refusal)!);
            return null;
        }
    }

    /// <summary>Does something whose outcome this page shows once.</summary>
    protected Task<IActionResult> ShowAsync(Func<Task> act) =>
        AttemptAsync(async () =>
        {
            await act();
            await LoadAsync();
            return Page();
        });

    /// <summary>Handles a form. If it is refused, the page is shown again with the cause.</summary>
    protected async Task<IActionResult> AttemptAsync(Func<Task<IActionResult>> attempt)
    {
        try
        {
            if (ModelState.IsValid)
            {
                return await attempt();
            }

            ShowUnreadFields();
        }
        catch (Exception fault) when (Refusal.Of(fault) is { } refusal)
        {
            Show(refusal);
        }

        await LoadAsync();
        return Page();
    }

    private void ShowUnreadFields()
    {
        Response.StatusCode = StatusCodes.Status400BadRequest;
        foreach (var (name, entry) in ModelState.Where(field => field.Value?.Errors.Count > 0))
        {
            var isEmpty = string.IsNullOrWhiteSpace(entry!.AttemptedValue);
            FormProblems.Add(
                new FormProblem(
                    isEmpty ? "Fill this in." : $"{Quoted.Text(entry.AttemptedValue)} does not fit here.",
                    name
                )
            );
        }
    }

    private void Show(Refusal refusal)
    {
        FormProblems.Add(refusal.AsFormProblem(WasJsonTyped));
        Response.StatusCode = refusal.Status;
    }
}
