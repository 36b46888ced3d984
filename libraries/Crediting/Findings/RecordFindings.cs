using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Settings;

namespace Ostwald.Crediting.Findings;

/// <summary>What the plant's records lack or admit. Of records on one matter, the latest counts.</summary>
internal static class RecordFindings
{
    public static IEnumerable<Finding> Of(Ledger ledger)
    {
        var methodology = ledger.Methodology;
        var records = ledger.Plant.Records.OrderBy(record => ledger.Operation.Clock.Resolve(record.Time)).ToList();
        var conditions = Applicability.Of(ledger.Plant, methodology).ToList();
        if (conditions.FindAll(one => string.IsNullOrWhiteSpace(one.Record?.Evidence)) is { Count: > 0 } unproven)
        {
            yield return methodology.Raise(
                "applicability-unproven",
                Severity.Warning,
                Topic.Applicability,
                $"No evidence is recorded for these conditions: {string.Join(", ", unproven.Select(one => one.Id))}."
            );
        }

        foreach (var condition in conditions.Where(one => one.Record is { Met: false }))
        {
            yield return methodology.Raise(
                "applicability-not-met",
                Severity.Blocking,
                Topic.Applicability,
                $"The condition {condition.Id} is recorded as not met: {condition.Description}"
            );
        }

        var assessed = records.FindLastIndex(record => record is BaselineScenarioRecord);
        if (assessed < 0)
        {
            yield return methodology.Raise(
                "baseline-scenario-missing",
                Severity.Warning,
                Topic.BaselineScenario,
                "No baseline scenario or additionality conclusion is recorded."
            );
        }
        else if (records[assessed] is BaselineScenarioRecord { Additional: false })
        {
            yield return methodology.Raise(
                "not-additional",
                Severity.Blocking,
                Topic.BaselineScenario,
                "The latest assessment concludes that the project is not additional."
            );
        }

        if (records.Skip(assessed + 1).OfType<NoxRuleRecord>().FirstOrDefault() is { } rule)
        {
            yield return methodology.Raise(
                "reassessment-due",
                Severity.Blocking,
                Topic.BaselineScenario,
                $"The law on NOx changed on {rule.Time.Local:yyyy-MM-dd}, and the baseline scenario and additionality have not been assessed since."
            );
        }

        foreach (
            var deviation in records
                .OfType<DeviationRecord>()
                .GroupBy(record => record.Id)
                .Select(versions => versions.Last())
                .OrderBy(record => record.Id, StringComparer.Ordinal)
        )
        {
            var approved = !string.IsNullOrWhiteSpace(deviation.Approval);
            yield return methodology.Raise(
                approved ? "deviation-approved" : "deviation-not-approved",
                approved ? Severity.Note : Severity.Blocking,
                Topic.Monitoring,
                Quoted.Printable(
                    $"Deviation {deviation.Id} {(approved ? $"is approved ({deviation.Approval})" : "has no approval")}: {deviation.Description}"
                ),
                ledger.Plant.Campaigns.Any(campaign => campaign.Id == deviation.Campaign) ? deviation.Campaign : null
            );
        }
    }
}
