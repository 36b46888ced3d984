using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Settings;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.Findings;

/// <summary>What the plant's records lack or admit. Of several records on one matter, the latest counts.</summary>
internal static class RecordFindings
{
    private static readonly FindingKind Unproven = new("applicability-unproven", Severity.Warning, Topic.Applicability);
    private static readonly FindingKind NotMet = new("applicability-not-met", Severity.Blocking, Topic.Applicability);
    private static readonly FindingKind NoScenario = new(
        "baseline-scenario-missing",
        Severity.Warning,
        Topic.BaselineScenario
    );
    private static readonly FindingKind NotAdditional = new(
        "not-additional",
        Severity.Blocking,
        Topic.BaselineScenario
    );
    private static readonly FindingKind ReassessmentDue = new(
        "reassessment-due",
        Severity.Blocking,
        Topic.BaselineScenario
    );
    private static readonly FindingKind Approved = new("deviation-approved", Severity.Note, Topic.Monitoring);
    private static readonly FindingKind NotApproved = new(
        "deviation-not-approved",
        Severity.Blocking,
        Topic.Monitoring
    );

    public static IEnumerable<Finding> Of(Plant plant, Methodology methodology)
    {
        var clock = PlantClock.For(plant.TimeZone);
        var inTimeOrder = plant.Records.OrderBy(record => clock.Resolve(record.Time)).ToList();
        return
        [
            .. OfApplicability(plant, methodology),
            .. methodology.EarnsCredits ? OfBaselineScenario(methodology, inTimeOrder) : [],
            .. OfDeviations(plant, methodology, inTimeOrder),
        ];
    }

    private static IEnumerable<Finding> OfApplicability(Plant plant, Methodology methodology)
    {
        var conditions = Applicability.Of(plant, methodology);
        var unproven = conditions.Where(condition => string.IsNullOrWhiteSpace(condition.Record?.Evidence)).ToList();
        if (unproven.Count > 0)
        {
            var ids = string.Join(", ", unproven.Select(condition => condition.Id));
            yield return Unproven.Raise(
                methodology,
                campaign: null,
                $"No evidence is recorded for these conditions: {ids}."
            );
        }

        foreach (var condition in conditions.Where(condition => condition.Record is { Met: false }))
        {
            var message = $"The condition {condition.Id} is recorded as not met: {condition.Description}";
            yield return NotMet.Raise(methodology, campaign: null, message);
        }
    }

    private static IEnumerable<Finding> OfBaselineScenario(Methodology methodology, List<PlantRecord> records)
    {
        var latestAssessment = records.FindLastIndex(record => record is BaselineScenarioRecord);
        if (latestAssessment < 0 && methodology.HasBaselineCampaign)
        {
            const string Message = "No baseline scenario or additionality conclusion is recorded.";
            yield return NoScenario.Raise(methodology, campaign: null, Message);
        }
        else if (records.ElementAtOrDefault(latestAssessment) is BaselineScenarioRecord { Additional: false })
        {
            const string Message = "The latest assessment concludes that the project is not additional.";
            yield return NotAdditional.Raise(methodology, campaign: null, Message);
        }

        var sinceAssessment = records.Skip(latestAssessment + 1);
        if (sinceAssessment.OfType<NoxRuleRecord>().FirstOrDefault() is { } rule)
        {
            var message =
                $"The law on NOx changed on {rule.Time.Local:yyyy-MM-dd}, "
                + "and the baseline scenario and additionality have not been assessed since.";
            yield return ReassessmentDue.Raise(methodology, campaign: null, message);
        }
    }

    private static IEnumerable<Finding> OfDeviations(Plant plant, Methodology methodology, List<PlantRecord> records)
    {
        var deviations = records
            .OfType<DeviationRecord>()
            .GroupBy(record => record.Id)
            .Select(versions => versions.Last())
            .OrderBy(record => record.Id, StringComparer.Ordinal);
        foreach (var deviation in deviations)
        {
            var isApproved = !string.IsNullOrWhiteSpace(deviation.Approval);
            var kind = isApproved ? Approved : NotApproved;
            var approval = isApproved ? $"is approved ({deviation.Approval})" : "has no approval";
            var message = Quoted.Printable($"Deviation {deviation.Id} {approval}: {deviation.Description}");

            // One that names no known campaign concerns the whole plant, so that a misspelt id cannot hide it.
            var campaign = plant.Campaigns.FirstOrDefault(known => known.Id == deviation.Campaign);
            yield return kind.Raise(methodology, campaign?.Id, message);
        }
    }
}
