using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Plants;
using Ostwald.Plants.Settings;
using Ostwald.Reporting.Console;
using Ostwald.Reports;

namespace Ostwald.Reporting.Pages.Plants;

public sealed class RecordsModel : PlantPage
{
    public IReadOnlyList<ApplicabilityCondition> Conditions { get; private set; } = [];

    public static (string Text, string Tone) BadgeOf(bool? met) =>
        met switch
        {
            true => ("Met", "good"),
            false => ("Not met", "bad"),
            null => ("No evidence", "warn"),
        };

    public static string Describe(PlantRecord record) =>
        record switch
        {
            BaselineScenarioRecord { Additional: true } scenario =>
                $"Baseline scenario, additional: {scenario.Scenario} ({scenario.Evidence})",
            BaselineScenarioRecord scenario =>
                $"Baseline scenario, not additional: {scenario.Scenario} ({scenario.Evidence})",
            NoxRuleRecord rule => $"Change of NOx rules: {rule.Description}",
            OperationRecord operation => $"{Readable.Words(operation.Kind)}: {operation.Description}",
            DeviationRecord deviation =>
                $"Deviation {deviation.Id}: {deviation.Description} ({deviation.Approval ?? "not approved"})",
            _ => "",
        };

    public Task<IActionResult> OnPostEvidenceAsync(string time, string condition, bool met, string evidence) =>
        KeepAsync(time, at => new ApplicabilityRecord(at, condition, met, evidence));

    public Task<IActionResult> OnPostScenarioAsync(string time, string scenario, bool additional, string evidence) =>
        KeepAsync(time, at => new BaselineScenarioRecord(at, scenario, additional, evidence));

    public Task<IActionResult> OnPostOperationAsync(string time, OperationKind kind, string description) =>
        KeepAsync(time, at => new OperationRecord(at, kind, description));

    public Task<IActionResult> OnPostDeviationAsync(
        string time,
        string deviation,
        string description,
        string? campaign,
        string? approval
    ) => KeepAsync(time, at => new DeviationRecord(at, deviation, description, campaign, approval));

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Conditions = await Api.GetAsync<List<ApplicabilityCondition>>($"{PlantRoute}/applicability");
    }

    private Task<IActionResult> KeepAsync(string time, Func<PlantTime, PlantRecord> record) =>
        ChangeAsync(() => Api.PostAsync($"{PlantRoute}/records", record(PlantTime.Parse(time))), "The record is kept.");
}
