using System.Reflection;
using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Results;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.CampaignLedger.Verifying;

/// <summary>The campaign, monitoring period or year that a route names. All go through the same steps.</summary>
internal sealed record Subject(string Plant, string Id) : IBindableFromHttpContext<Subject>
{
    /// <summary>Each kind's route, and its name in a summary.</summary>
    public static IReadOnlyList<(string Route, string Noun)> Kinds { get; } =
    [(Routes.Campaign, "campaign"), (Routes.Period, "period"), (Routes.Year, "year")];

    public static ValueTask<Subject?> BindAsync(HttpContext context, ParameterInfo parameter)
    {
        var id =
            context.GetRouteValue("period") is string period ? MonitoringPeriod.Parse(period).Id
            : context.GetRouteValue("report") is string year ? ReportingYear.Parse(year).Id
            : (string)context.GetRouteValue("campaign")!;
        return ValueTask.FromResult<Subject?>(new Subject((string)context.GetRouteValue("id")!, id));
    }
}
