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

    public static IEnumerable<Finding> Of(PlantOperation operation, CampaignRun run)
    {
        var signal = operation.Operating.Signal;
        var lowestPossible = signal == Channel.Running ? LowestRunningSignal : AbsoluteZeroC;
        var starts = operation
            .Clock.Hours(run.Start, run.End)
            .Where(start => operation.Hours.At(start)[signal] < lowestPossible)
            .ToList();
        if (starts.Count > 0)
        {
            var message =
                $"{starts.Count} hours count as stopped because {OstwaldJson.NameOf(signal)} is impossibly low. "
                + "Is a sentinel or a 'min' missing from the mapping?";
            yield return ImpossibleStop.Raise(operation.Methodology, run.Id, message).During(starts);
        }
    }
}
