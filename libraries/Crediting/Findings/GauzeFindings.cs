using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Findings;

/// <summary>Gauzes whose composition is unknown, or has changed.</summary>
internal static class GauzeFindings
{
    private static readonly FindingKind NotRecorded = new("gauze-not-recorded", Severity.Warning, Topic.Gauze);
    private static readonly FindingKind Justified = new("gauze-justified", Severity.Blocking, Topic.Gauze);
    private static readonly FindingKind BaselineChanged = new("baseline-gauze-changed", Severity.Warning, Topic.Gauze);
    private static readonly FindingKind ProjectChanged = new("project-gauze-changed", Severity.Warning, Topic.Gauze);

    /// <summary>For version 1 of the rules. Later ones have <see cref="MissingEvidence"/>.</summary>
    public static IEnumerable<Finding> OfCampaign(Methodology methodology, Campaign campaign)
    {
        if (campaign.Gauze?.Composition is null or { Count: 0 })
        {
            yield return NotRecorded.Raise(methodology, campaign.Id, "The gauze's composition is not recorded.");
        }
    }

    public static IEnumerable<Finding> OfReference(Ledger ledger)
    {
        if (ledger.Reference is not { } reference || ledger.Gauze is not { BaselineDiffers: true } gauze)
        {
            yield break;
        }

        if (gauze.IsJustified)
        {
            var justification = Quoted.Printable(reference.Campaign.Run.Campaign.Gauze!.Justification!);
            var message =
                "The baseline's gauze is none of the historic ones. "
                + $"A verifier must accept the justification: {justification}";
            yield return Justified.Raise(ledger.Methodology, reference.Id, message);
        }
        else
        {
            const string Message =
                "The baseline's gauze is none of the historic ones and has no justification, "
                + "so the baseline factor is at most 4.5 kg/t.";
            yield return BaselineChanged.Raise(ledger.Methodology, reference.Id, Message);
        }
    }

    public static IEnumerable<Finding> OfProject(CampaignCrediting crediting, MeasuredBaseline baseline)
    {
        var project = crediting.Project;
        var differs = crediting.Terms.Gauze?.ProjectDiffers(project.Campaign.Run) == true;
        if (differs && baseline.Ceiling is { } ceiling)
        {
            var message =
                "The gauze differs from the baseline's, "
                + $"so the baseline factor is at most {ceiling.Factor * 1000:0.###} kg/t: {ceiling.Reason}.";
            yield return ProjectChanged.Raise(crediting.Methodology, project.Id, message);
        }
    }
}
