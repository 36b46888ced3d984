using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;

namespace Ostwald.Audit.Verifying;

/// <summary>
/// A signed statement never changes. When what it says no longer holds, it is marked, and signed anew.
/// </summary>
public static class Restating
{
    /// <summary>Marks each statement that no longer holds, and unmarks each whose figures have come back.</summary>
    public static IEnumerable<RestatementMarked> Marks(Registry registry, PresentPlant plant) =>
        registry.FilesOf(plant.Id).Values.Select(file => MarkOf(file, plant)).OfType<RestatementMarked>();

    /// <summary>Only a project campaign can be restated, so a signed one must stay one.</summary>
    public static void CheckKeepsSignedCampaigns(Registry registry, Plant plant)
    {
        var projects = plant.Campaigns.Where(campaign => campaign.Kind == CampaignKind.Project).ToList();
        foreach (var statement in registry.StandingOf(plant.Id).Where(statement => statement.Period is null))
        {
            if (!projects.Exists(project => project.Id == statement.Campaign))
            {
                throw new ConflictException(
                    $"Campaign {statement.Campaign} has the signed statement {statement.Id}, "
                        + "so it can be corrected and restated, but not removed or given another kind."
                );
            }
        }
    }

    /// <summary>Whether a statement stands, and nothing has come to light that its verifier must see.</summary>
    internal static bool Holds(CampaignFile file, PresentPlant plant) =>
        file is { Standing: not null, MustBeSignedAgain: false } && Objection(file, plant) is null;

    /// <summary>The mark that the standing statement calls for now, whether or not it has one.</summary>
    internal static RestatementMarked? Objection(CampaignFile file, PresentPlant plant)
    {
        var statement = file.Standing!;
        var mark = new RestatementMarked(file.Current!.Jws, Required: true);
        if (!plant.Matches(Claim.Of(statement), statement.Methodology))
        {
            return mark with { Reason = WhyFiguresDiffer(statement, plant) };
        }

        // Whoever entered an awkward fact must not be able to clear the mark by taking it back.
        if (statement.Synthetic != plant.Result.Synthetic)
        {
            var now = plant.Result.Synthetic ? "now" : "no longer";
            return mark with { Reason = $"The plant's readings are {now} declared synthetic.", UntilSigned = true };
        }

        var late = LateFindings.FromNewData(file, plant);
        if (late.Count == 0)
        {
            return null;
        }

        var messages = late.Select(finding => $"{finding.Message} ({finding.Code})");
        return mark with
        {
            Reason = $"A blocking finding has come since it was signed. {string.Join(" ", messages)}",
            UntilSigned = late.TrueForAll(finding => IsAfter(finding, statement)) ? null : true,
        };
    }

    private static RestatementMarked? MarkOf(CampaignFile file, PresentPlant plant)
    {
        if (file.Standing is null)
        {
            return null;
        }

        var isMarked = file.Current!.Status == StatementStatus.RestatementPending;
        if (file.MustBeSignedAgain && isMarked)
        {
            return null;
        }

        if (Objection(file, plant) is { } mark)
        {
            return !isMarked || mark.UntilSigned == true ? mark : null;
        }

        return isMarked ? new RestatementMarked(file.Current.Jws, Required: false) : null;
    }

    // Such as running hours whose campaign has not been entered yet. That passes, and says nothing of the signed hours.
    private static bool IsAfter(Finding finding, Statement statement) =>
        finding.Hours.Count > 0 && finding.Hours.All(hours => hours.From >= statement.Figures.End);

    private static string WhyFiguresDiffer(Statement statement, PresentPlant plant)
    {
        if (statement.RulesVersion != plant.Result.RulesVersion)
        {
            var hasSameData = StreamKinds.Entered.All(kind => statement.Inputs.Contains(plant.Result.Inputs!.Of(kind)));
            var cause = hasSameData ? "The rules have changed" : "A correction, or the rules, have changed the figures";
            return $"{cause}: it was signed under version {statement.RulesVersion}, "
                + $"and the figures are now calculated under version {plant.Result.RulesVersion}.";
        }

        // Buyers read this, and they are told no figure that a verifier has not signed.
        var subject = statement.Emissions is null ? "reduction" : "year's emissions";
        return plant.FindClaim(statement.Campaign)?.HasFigure != true
            ? $"The {subject} can no longer be calculated."
            : "A correction has changed the figures.";
    }
}
