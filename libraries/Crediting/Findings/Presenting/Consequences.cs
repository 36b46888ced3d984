using Ostwald.Contracts.Findings;
using Ostwald.Crediting.CrossChecks.Balances;
using Ostwald.Crediting.CrossChecks.Claims;
using Ostwald.Crediting.CrossChecks.Coverage;
using Ostwald.Crediting.CrossChecks.Settings;
using Ostwald.Crediting.CrossChecks.Signals;
using Ostwald.Crediting.CrossChecks.Values;

namespace Ostwald.Crediting.Findings.Presenting;

/// <summary>
/// One cause gives one finding. A finding that follows from a blocking one is taken out, and named in that one's
/// <c>explains</c>. It is taken out only if its cause blocks every campaign that it would have.
/// </summary>
internal static class Consequences
{
    // A check that singles out a few hours says more than a campaign's balance does, so it then stays.
    private const double NearlyAllShare = 0.9;

    private static readonly string[] Scales =
    [
        AcidSources.Code,
        NitrogenBalance.Code,
        StackConditions.PressureCode,
        GasBalance.Code,
    ];

    private static readonly Dictionary<string, Rule> Rules = new()
    {
        [NitrogenBalance.Code] = new([AcidSources.Code]),
        [GasBalance.Code] = new([AcidSources.Code, NitrogenBalance.Code, StackConditions.PressureCode]),
        [GasAgainstBaseline.Code] = new(Scales, FromReference: true),
        [StatedCapacity.Code] = new([AcidSources.Code, NitrogenBalance.Code], FromReference: true),
        [PossibleFactors.TooHighCode] = new([.. Scales, CalibrationSlopes.Code, SaturatedSignals.Code]),
        [PossibleFactors.TooLowCode] = new([.. Scales, PossibleFactors.TooHighCode], FromReference: true),
        [LoggedDays.Code] = new([AcidSources.Code, NitrogenBalance.Code], OnlyIfNearlyAll: true),
        ["project-acid-too-high"] = new([AcidSources.Code, NitrogenBalance.Code], OnlyIfNearlyAll: true),
        ["baseline-acid-too-low"] = new([AcidSources.Code, NitrogenBalance.Code], OnlyIfNearlyAll: true),
        [SaturatedSignals.Code] = new([GasBalance.Code, CalibrationSlopes.Code], OnlyIfNearlyAll: true),
        [ProjectOutsideEnvelope.Code] = new([NitrogenBalance.Code, MissingAmmonia.Code]),
        [BaselineAboveMeasured.Code] = new(["baseline-hours-dropped"]),
        ["frozen-signal"] = new([PossibleFactors.TooLowCode, SaturatedSignals.Code]),
        ["negative-values"] = new([NegativeReadings.Code]),
        [NegativeReadings.Code] = new(["negative-emissions"]),
        ["no-operating-hours"] = new([UncountedHours.StoppedCode]),
        [UncountedHours.StoppedCode] = new(["impossible-stop"]),
    };

    /// <param name="reference">The baseline on which every project campaign rests, if there is one.</param>
    /// <param name="hoursOf">How many operating hours a campaign has.</param>
    public static List<Finding> Fold(List<Finding> findings, string? reference, Func<string?, int> hoursOf)
    {
        var blocking = findings.FindAll(finding => finding.Severity == Severity.Blocking);
        Finding RootOf(Finding finding) => CauseOf(finding) is { } cause ? RootOf(cause) : finding;
        Finding? CauseOf(Finding finding)
        {
            if (finding.Severity == Severity.Note || !Rules.TryGetValue(finding.Code, out var rule))
            {
                return null;
            }

            var concernedHours = finding.Hours.Sum(period => (period.To - period.From).TotalHours);
            if (rule.OnlyIfNearlyAll && concernedHours < NearlyAllShare * hoursOf(finding.Campaign))
            {
                return null;
            }

            var causes = blocking.FindAll(other => rule.Causes.Contains(other.Code));
            return causes.Find(cause => cause.Campaign == finding.Campaign)
                ?? causes.Find(cause => rule.FromReference && reference is not null && cause.Campaign == reference);
        }

        var byRoot = findings.GroupBy<Finding, Finding>(RootOf, ReferenceEqualityComparer.Instance);
        return [.. byRoot.SelectMany(family => Folded(family.Key, family))];
    }

    private static IEnumerable<Finding> Folded(Finding root, IEnumerable<Finding> family)
    {
        var consequences = family.Where(finding => !ReferenceEquals(finding, root)).ToList();
        yield return consequences.Count == 0
            ? root
            : root with
            {
                Explains = [.. consequences.Select(finding => finding.Code).Distinct().Order(StringComparer.Ordinal)],
            };

        // The tonnes outside the envelope are always stated.
        foreach (var outside in consequences.Where(finding => finding.Code == ProjectOutsideEnvelope.Code))
        {
            yield return outside with
            {
                Severity = Severity.Note,
            };
        }
    }

    /// <param name="FromReference">Whether a cause in the reference baseline counts too.</param>
    private sealed record Rule(string[] Causes, bool FromReference = false, bool OnlyIfNearlyAll = false);
}
