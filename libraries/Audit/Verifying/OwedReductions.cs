using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;

namespace Ostwald.Audit.Verifying;

/// <summary>
/// A negative reduction is owed back. Nobody may sign for the good hours and quietly leave out the bad ones, whether
/// those are a whole campaign or what a period leaves of one.
/// </summary>
internal static class OwedReductions
{
    public const string Code = "negative-reduction-unsigned";

    public static IEnumerable<Finding> Findings(Registry registry, PresentPlant plant, Claim claim)
    {
        if (Statements.WholeTonnes(claim.Figures).Values.Sum() <= 0)
        {
            yield break;
        }

        // A statement that the figures have left says nothing of what its hours now owe.
        List<Period> signed =
        [
            claim.Span,
            .. registry.StandingOf(plant.Id).Where(plant.Matches).Select(statement => Claim.Of(statement).Span),
        ];
        foreach (var project in plant.Result.Campaigns.OfType<ProjectResult>())
        {
            if (OwedTonnes(plant, project, signed) is { } tonnes)
            {
                yield return FindingOf(project.Id, tonnes);
            }
        }
    }

    private static double? OwedTonnes(PresentPlant plant, ProjectResult project, List<Period> signed)
    {
        var span = new Claim(project).Span;
        var isNegative = project.ReductionTonnesCo2e < 0;
        var isSignedWhole = signed.Exists(other => other.From <= span.From && span.To <= other.To);
        var mayOwe = !isSignedWhole && (isNegative || signed.Exists(span.Overlaps));
        if (!mayOwe || plant.Ledger.Run(project.Id).Campaign.Open)
        {
            return null;
        }

        var campaign = plant.Ledger.FindProject(project.Id)!;
        var unsigned = campaign
            .Hours.Where(hour => hour.CreditedTonnes > 0 && !signed.Exists(other => other.Holds(hour.Hour.Start)))
            .ToList();
        var tonnes = unsigned.Sum(campaign.ReductionOf) ?? 0;
        return tonnes < 0 || (isNegative && unsigned.Count > 0) ? tonnes : null;
    }

    private static Finding FindingOf(string campaign, double tonnes) =>
        new(
            Code,
            Severity.Blocking,
            $"Campaign {campaign} has a negative reduction, which is owed back. "
                + $"Its hours that are in no standing statement come to {tonnes:N1} t CO2e.",
            "Ostwald's rule on monitoring periods"
        )
        {
            Campaign = campaign,
            TonnesCo2eAtStake = Math.Max(0, -tonnes),
            Remedy = "Submit those hours and have them signed first. Then submit this again.",
        };
}
