using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;

namespace Ostwald.Crediting.MonitoringPeriods;

/// <summary>
/// The findings that bear on some project campaigns: their own, the plant's, and those of the history and the valid
/// baselines. Another project campaign has a verification of its own, so its findings are not among them.
/// </summary>
public static class RelevantFindings
{
    public static IReadOnlyList<Finding> Of(PlantResult result, IEnumerable<string> campaigns)
    {
        var relevant = WithFoundations(result, campaigns);
        return [.. result.Findings.Where(finding => finding.IsOfWholePlant() || relevant.Exists(finding.Names))];
    }

    public static List<string> WithFoundations(PlantResult result, IEnumerable<string> campaigns)
    {
        var foundations = result.Campaigns.Where(other => other is HistoricResult or BaselineResult { Valid: true });
        return [.. foundations.Select(foundation => foundation.Id).Union(campaigns)];
    }
}
