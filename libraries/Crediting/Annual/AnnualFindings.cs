using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Crediting.Findings;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.Annual;

/// <summary>What the competent authority would ask about a year's figure.</summary>
internal static class AnnualFindings
{
    public const string Clause = "Regulation (EU) 2018/2066";

    public static IEnumerable<Finding> Of(
        Plant plant,
        List<CountedHour> hours,
        bool isUndefined,
        List<Period> longOutages
    )
    {
        var withoutFlow = hours.FindAll(hour => hour.Nm3PerHour is null);
        if (isUndefined)
        {
            const string Message =
                "The year has no readings, or no hour with a concentration or with a flow, "
                + "so its emissions are not known.";
            yield return new Finding("annual-undefined", Severity.Blocking, Message, Clause);
        }
        else if (hours.Count == 0)
        {
            const string Message = "The year's readings show no operating hour.";
            yield return new Finding("annual-not-operating", Severity.Note, Message, Clause);
        }
        else if (withoutFlow.Count > 0)
        {
            var message =
                $"{withoutFlow.Count} hours have neither a measured flow nor an air balance, "
                + "and take the mean flow plus two standard deviations.";
            var finding = new Finding("annual-flow-substituted", Severity.Warning, message, Clause);
            yield return finding.During(withoutFlow.Select(hour => hour.Start));
        }

        var measuredCount = hours.Count(hour => hour.HasMeasuredFlow);
        if (measuredCount > 0 && string.IsNullOrWhiteSpace(plant.Permit?.MeasuredFlowApproval))
        {
            var message =
                $"The flow of {measuredCount} hours is measured. The regulation prescribes the air balance, "
                + "and no approval of another method is recorded.";
            yield return new Finding("annual-flow-measured", Severity.Warning, message, Clause);
        }

        if (longOutages.Count > 0)
        {
            var message =
                $"Measurement was out for over five days at a time, {longOutages.Count} times. "
                + "The competent authority must be told.";
            yield return new Finding("annual-long-outage", Severity.Warning, message, Clause) { Hours = longOutages };
        }
    }
}
