using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.CrossChecks.Claims;

/// <summary>AM0034's summary ties credits to the permitted range, though its equations credit every hour.</summary>
internal static class ProjectOutsideEnvelope
{
    public const string Code = "project-outside-envelope";

    private static readonly CrossCheck Mostly = new(
        Code,
        Topic.Envelope,
        "Check the process channels' readings and units. If the plant has changed, its baseline no longer holds."
    );

    private static readonly CrossCheck Partly = new(
        Code,
        Topic.Envelope,
        "Have the causes at hand: the verifier may ask for these tonnes to be left out.",
        Severity.Note
    );

    public static IEnumerable<Finding> Of(CampaignCrediting crediting)
    {
        var project = crediting.Project;
        var outside = project.Hours.Where(hour => !hour.Hour.IsInside).ToList();
        if (outside.Count == 0)
        {
            yield break;
        }

        var blocks = 2 * outside.Count > project.Hours.Count && HourChecks.HasEnoughHours(project.Campaign.Run);
        var tonnesCo2e = outside.Sum(project.ReductionOf) ?? 0;
        var message =
            $"{outside.Count} of {project.Hours.Count} operating hours are outside the envelope"
            + $"{(blocks ? ", which is over half" : "")}. They earn {tonnesCo2e:N0} t CO2e.";

        // The envelope's own route lists the excursions, of which a campaign has hundreds.
        yield return (blocks ? Mostly : Partly).Raise(crediting.Methodology, project.Id, message) with
        {
            Found = new Quantity(100.0 * outside.Count / project.Hours.Count, "% of hours"),
            TonnesCo2eAtStake = tonnesCo2e,
        };
    }
}
