using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Core.Infrastructure;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Ostwald.Contracts.Refusals;
using Ostwald.Reporting.Console.Forms;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Reporting.Console;

public sealed record Refusal(int Status, string Detail)
{
    private const string Body = "request body";

    public Place Place { get; init; } = new();

    /// <summary>Null for a fault that is a bug.</summary>
    public static Refusal? Of(Exception? fault) =>
        fault switch
        {
            ApiRefusalException answer => new(answer.Status, answer.Message) { Place = answer.Place },
            BadInputException input => new(Problems.StatusOf(input), input.Message) { Place = input.Place },
            _ when Problems.IsOutage(fault) => new(StatusCodes.Status503ServiceUnavailable, Problems.Outage),
            _ => null,
        };

    /// <summary>
    /// A line of a file means something to the user. A line of the JSON that a form was turned into does not.
    /// </summary>
    /// <param name="wasJsonTyped">Whether the user wrote the request's body.</param>
    public FormProblem AsFormProblem(bool wasJsonTyped)
    {
        if (Status == StatusCodes.Status412PreconditionFailed)
        {
            return new FormProblem(FormWords.StaleTab);
        }

        if (wasJsonTyped)
        {
            return new FormProblem(Detail.Replace(Body, "plant.json", StringComparison.Ordinal));
        }

        if (Place.File is not (null or Body))
        {
            return new FormProblem(FormWords.Of(Detail), IsAboutFile: true);
        }

        var where = $"{Place}: ";
        var cause = Detail.StartsWith(where, StringComparison.Ordinal) ? Detail[where.Length..] : Detail;
        var asksForReason = cause.Contains("'reason'", StringComparison.Ordinal);
        var setting = Place.Setting?.TrimStart('.') is { Length: > 0 } named ? named : null;
        return new FormProblem(FormWords.Of(cause), setting ?? (asksForReason ? "reason" : null));
    }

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
