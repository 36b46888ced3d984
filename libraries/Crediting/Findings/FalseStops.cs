using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Findings;

/// <summary>
/// A logger that writes -9999 for "no value" makes the plant look stopped, and then those hours' emissions drop out.
/// </summary>
internal static class FalseStops
{
    private const double LowestRunningSignal = -1;
    private const double AbsoluteZeroC = -Gas.NormalKelvin;

    private static readonly FindingKind ImpossibleStop = new("impossible-stop", Severity.Blocking, Topic.Monitoring);

    public static IEnumerable<Finding> Of(Methodology methodology, CampaignRun run)
    {
        var signal = run.Signal;
        var lowestPossible = signal == Channel.Running ? LowestRunningSignal : AbsoluteZeroC;
        var starts = run.ClockHours.Where(hour => hour[signal] < lowestPossible).Select(hour => hour.Start).ToList();
        if (starts.Count > 0)
        {
            var message =
                $"{starts.Count} hours count as stopped because {OstwaldJson.NameOf(signal)} is impossibly low. "
                + "Is a sentinel or a 'min' missing from the mapping?";
            yield return ImpossibleStop.Raise(methodology, run.Id, message).During(starts);
        }
    }
}
