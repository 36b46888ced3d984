using Ostwald.Audit.History;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Statements;
using Ostwald.Crediting.MonitoringPeriods;
using Ostwald.Crediting.Results;

namespace Ostwald.Audit.Verifying;

/// <summary>
/// Blocking findings that have come since a statement was signed, and that its verifier has not seen.
/// </summary>
public static class LateFindings
{
    // Only the message of one of these says which record it is about. Other messages move with later data.
    private static readonly string[] KnownByMessage =
    [
        "applicability-not-met",
        "deviation-not-approved",
        "reassessment-due",
    ];

    /// <summary>Whether its new findings could come from newer rules, and not from new data.</summary>
    public static bool NeedsRecheck(CampaignFile file, PresentPlant plant) =>
        file.Standing is { } statement
        && statement.RulesVersion != plant.Result.RulesVersion
        && Unseen(file, plant).Count > 0;

    /// <summary>The blocking findings that today's rules raise on the data that a statement was signed on.</summary>
    public static IReadOnlyList<Finding> Recheck(PlantHistory history, Statement statement)
    {
        if (history.InputsAt(statement.Inputs)?.Calculate() is not { } ledger)
        {
            return [];
        }

        var then = new PresentPlant(ledger.Result(), ledger);
        return BlockingFindings.Of(then.Result, then.FindClaim(statement.Campaign) ?? Claim.Of(statement));
    }

    internal static List<Finding> Unseen(CampaignFile file, PresentPlant plant) =>
        NotAmong(file.SignedFindings, file, plant);

    /// <summary>Those that today's rules would not have raised on the data that was signed.</summary>
    internal static List<Finding> FromNewData(CampaignFile file, PresentPlant plant)
    {
        var statement = file.Standing!;
        if (statement.RulesVersion == plant.Result.RulesVersion)
        {
            return Unseen(file, plant);
        }

        return plant.Rechecked.TryGetValue(statement.Id, out var then)
            ? NotAmong([.. file.SignedFindings, .. then], file, plant)
            : [];
    }

    private static List<Finding> NotAmong(IReadOnlyList<Finding> known, CampaignFile file, PresentPlant plant)
    {
        if (plant.FindClaim(file.Standing!.Campaign) is not { } claim)
        {
            return [];
        }

        var campaigns = RelevantFindings.WithFoundations(plant.Result, claim.Campaigns);
        var knownMatters = known.SelectMany(finding => MattersOf(finding, campaigns)).ToHashSet();
        var explained = known.SelectMany(finding => finding.Explains ?? []).ToHashSet();
        return BlockingFindings
            .Of(plant.Result, claim)
            .Where(finding => !explained.Contains(finding.Code))
            .Where(finding => !MattersOf(finding, campaigns).All(knownMatters.Contains))
            .ToList();
    }

    // One finding can name several campaigns and tests, and names more as the plant goes on.
    private static IEnumerable<Matter> MattersOf(Finding finding, List<string> campaigns) =>
        from campaign in finding.IsOfWholePlant() ? [""] : campaigns.FindAll(finding.Names)
        from test in (finding.Tests ?? []).Prepend("")
        select new Matter(finding.Code, campaign, test, KnownByMessage.Contains(finding.Code) ? finding.Message : "");

    private sealed record Matter(string Code, string Campaign, string Test, string Message);
}
