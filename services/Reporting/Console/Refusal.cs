using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Core.Infrastructure;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Ostwald.Contracts.Refusals;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Reporting.Console;

public sealed record Refusal(int Status, string Detail)
{
    /// <summary>Null for a fault that is a bug.</summary>
    public static Refusal? Of(Exception? fault) =>
        fault switch
        {
            ApiRefusalException answer => new(answer.Status, answer.Message),
            BadInputException input => new(Problems.StatusOf(input), input.Message),
            _ when Problems.IsOutage(fault) => new(StatusCodes.Status503ServiceUnavailable, Problems.Outage),
            _ => null,
        };

    public ViewResult AsPage() =>
        new()
        {
            ViewName = "/Pages/Shared/Refused.cshtml",
            StatusCode = Status,
            ViewData = new ViewDataDictionary<Refusal>(new EmptyModelMetadataProvider(), new ModelStateDictionary())
            {
                Model = this,
            },
        };
}

/// <summary>Says in words why a form was turned away unread.</summary>
internal sealed class OutdatedForms : IAlwaysRunResultFilter
{
    public void OnResultExecuting(ResultExecutingContext context)
    {
        if (context.Result is IAntiforgeryValidationFailedResult)
        {
            context.Result = new Refusal(
                StatusCodes.Status400BadRequest,
                "The form is out of date, came from another site, or is over the size limit. Nothing was changed."
            ).AsPage();
        }
    }

    public void OnResultExecuted(ResultExecutedContext context) { }
}
