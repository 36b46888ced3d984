using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Baseline;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Findings;

/// <summary>Baselines that are invalid, rejected, or not one whole campaign.</summary>
internal static class BaselineFindings
{
    private const double ShortShare = 0.5;

    private static readonly FindingKind Invalid = new("baseline-invalid", Severity.Warning, Topic.BaselineFactor);
    private static readonly FindingKind Rejected = new("baseline-rejected", Severity.Note, Topic.Representativeness);
    private static readonly FindingKind NotWhole = new(
        "baseline-not-whole-campaign",
        Severity.Warning,
        Topic.BaselineCampaign
    );

    public static IEnumerable<Finding> Of(PlantOperation operation, Envelope envelope, BaselineCampaign baseline)
    {
        var methodology = operation.Methodology;
        var run = baseline.Campaign.Run;
        if (baseline.IsMostlyOutside)
        {
            var message =
                $"{baseline.HoursOutside} of the baseline's {run.Hours.Count} operating hours "
                + "are outside the envelope, which is over half. It must be repeated.";
            var outside = baseline.Campaign.Hours.Where(hour => !hour.IsInside);
            yield return Invalid.Raise(methodology, run.Id, message).During(outside);
        }

        if (run.Campaign.Rejected)
        {
            yield return Rejected.Raise(methodology, run.Id, "The baseline is rejected, so its repeat takes over.");
        }

        var signs = SignsOfPartCampaign(operation, envelope, run).ToList();
        if (baseline.IsValid && signs.Count > 0)
        {
            var message = $"A baseline must be one whole campaign, but {string.Join(", and ", signs)}.";
            yield return NotWhole.Raise(methodology, run.Id, message);
        }
    }

    private static IEnumerable<string> SignsOfPartCampaign(PlantOperation operation, Envelope envelope, CampaignRun run)
    {
        var isOpen = run.Campaign.Open;
        if (isOpen)
        {
            yield return "it is still open";
        }

        if (RunsThrough(operation, run.Start))
        {
            yield return "the plant ran through its start";
        }

        if (!isOpen && RunsThrough(operation, run.End))
        {
            yield return "the plant ran through its end";
        }

        if (!isOpen && run.AcidTonnes < ShortShare * envelope.NormalCampaignLengthTonnes)
        {
            yield return "it is under half the normal length";
        }
    }

    // A plant must stop for its gauzes to be changed. If it ran on both sides of a time, no campaign began there.
    private static bool RunsThrough(PlantOperation operation, DateTimeOffset time) =>
        RunsAt(operation, time.AddHours(-1)) && RunsAt(operation, time);

    private static bool RunsAt(PlantOperation operation, DateTimeOffset time)
    {
        var hour = operation.Hours.At(operation.Clock.HourStart(time));
        return operation.Operating.Operates(hour) == true;
    }
}
