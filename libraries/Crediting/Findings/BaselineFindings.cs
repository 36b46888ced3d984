using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Refusals;
using Ostwald.Crediting.Baseline;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Findings;

/// <summary>Baselines that are invalid or partial, and changes of gauze.</summary>
internal static class BaselineFindings
{
    private const double ShortShare = 0.5;

    public static IEnumerable<Finding> Of(Ledger ledger) =>
        [.. ledger.Baselines.SelectMany(baseline => Validity(ledger, baseline)), .. Gauzes(ledger)];

    private static IEnumerable<Finding> Validity(Ledger ledger, BaselineCampaign baseline)
    {
        var (methodology, run) = (ledger.Methodology, baseline.Campaign.Run);
        if (baseline.IsMostlyOutside)
        {
            yield return methodology
                .Raise(
                    "baseline-invalid",
                    Severity.Warning,
                    Topic.BaselineFactor,
                    $"{baseline.HoursOutside} of the baseline's {run.Hours.Count} operating hours are outside the envelope, which is over half. It must be repeated.",
                    run.Id
                )
                .During(baseline.Campaign.Hours.Where(hour => !hour.IsInside));
        }

        if (run.Campaign.Rejected)
        {
            yield return methodology.Raise(
                "baseline-rejected",
                Severity.Note,
                Topic.Representativeness,
                "The baseline is rejected, so its repeat takes over.",
                run.Id
            );
        }

        // Gauzes are changed in a stopped plant, so one that runs across a campaign's edge was not starting or ending one.
        bool RunsAt(DateTimeOffset time) =>
            ledger.Operation.Operating.Operates(ledger.Operation.Hours.At(ledger.Operation.Clock.HourStart(time)))
            == true;
        var doubts = new[]
        {
            run.Campaign.Open ? "it is still open" : null,
            RunsAt(run.Start.AddHours(-1)) && RunsAt(run.Start) ? "the plant ran through its start" : null,
            !run.Campaign.Open && RunsAt(run.End.AddHours(-1)) && RunsAt(run.End)
                ? "the plant ran through its end"
                : null,
            !run.Campaign.Open && run.AcidTonnes < ShortShare * ledger.Envelope.NormalCampaignLengthTonnes
                ? "it is under half the normal length"
                : null,
        }
            .OfType<string>()
            .ToList();
        if (baseline.IsValid && doubts.Count > 0)
        {
            yield return methodology.Raise(
                "baseline-not-whole-campaign",
                Severity.Warning,
                Topic.BaselineCampaign,
                $"A baseline must be one whole campaign, but {string.Join(", and ", doubts)}.",
                run.Id
            );
        }
    }

    private static IEnumerable<Finding> Gauzes(Ledger ledger)
    {
        var methodology = ledger.Methodology;
        foreach (
            var run in ledger.Operation.Campaigns.Where(run => run.Campaign.Gauze?.Composition is not { Count: > 0 })
        )
        {
            yield return methodology.Raise(
                "gauze-not-recorded",
                Severity.Warning,
                Topic.Gauze,
                "The gauze's composition is not recorded.",
                run.Id
            );
        }

        if (ledger is { Gauze.BaselineDiffers: true, Reference: { } reference })
        {
            yield return ledger.Gauze.IsJustified
                ? methodology.Raise(
                    "gauze-justified",
                    Severity.Blocking,
                    Topic.Gauze,
                    $"The baseline's gauze is none of the historic ones. A verifier must accept the justification: {Quoted.Printable(reference.Campaign.Run.Campaign.Gauze!.Justification!)}",
                    reference.Id
                )
                : methodology.Raise(
                    "baseline-gauze-changed",
                    Severity.Warning,
                    Topic.Gauze,
                    "The baseline's gauze is none of the historic ones and has no justification, so the baseline factor is at most 4.5 kg/t.",
                    reference.Id
                );
        }

        foreach (
            var project in ledger.Projects.Where(project => ledger.Gauze?.ProjectDiffers(project.Campaign.Run) == true)
        )
        {
            yield return methodology.Raise(
                "project-gauze-changed",
                Severity.Warning,
                Topic.Gauze,
                $"The gauze differs from the baseline's, so the baseline factor is at most {project.Ceiling!.Factor * 1000:0.###} kg/t: {project.Ceiling.Reason}.",
                project.Id
            );
        }
    }
}
