using Ostwald.Contracts.Findings;
using Ostwald.Crediting.CrossChecks.Balances;
using Ostwald.Crediting.CrossChecks.Claims;
using Ostwald.Crediting.CrossChecks.Coverage;
using Ostwald.Crediting.CrossChecks.Settings;
using Ostwald.Crediting.CrossChecks.Signals;
using Ostwald.Crediting.CrossChecks.Values;

namespace Ostwald.Crediting.Findings.Presenting;

/// <summary>A wrong unit is wrong in every campaign. Such findings become one, which names them all.</summary>
internal static class SharedCauses
{
    // The findings of other codes are each about their own campaign's events, even when they read alike.
    private static readonly HashSet<string> Codes =
    [
        NitrogenBalance.Code,
        MissingAmmonia.Code,
        AcidSources.Code,
        GasBalance.Code,
        GasAgainstBaseline.Code,
        NegativeReadings.Code,
        StackConditions.MoistureCode,
        StackConditions.PressureCode,
        CalibrationSlopes.Code,
        PossibleFactors.TooLowCode,
        SaturatedSignals.Code,
        UncountedHours.StoppedCode,
        ProjectOutsideEnvelope.Code,
        MissingEvidence.GauzeCode,
        "qal2-failed",
        "ast-failed",
        "qal3-failed",
        "negative-emissions",
        "constant-signal",
        "no-operating-hours",
        "empty-sample",
        "no-acid",
    ];

    /// <param name="isFinal">
    /// A provisional campaign keeps its own finding. That changes with every hour, and must not change a settled one.
    /// </param>
    public static List<Finding> Join(List<Finding> findings, Func<string, bool> isFinal)
    {
        var byJoining = findings.ToLookup(finding =>
            finding is { Severity: Severity.Blocking, Campaign: { } campaign }
            && Codes.Contains(finding.Code)
            && isFinal(campaign)
        );

        // The remedy tells apart the causes that one code can have.
        var alike = byJoining[true].GroupBy(one => (one.Code, one.Remedy, string.Join('\n', one.Tests ?? [])));
        return [.. byJoining[false], .. alike.Select(same => Joined([.. same]))];
    }

    private static Finding Joined(List<Finding> alike)
    {
        var first = alike[0];
        string[] campaigns = [.. alike.Select(finding => finding.Campaign!).Distinct()];
        if (alike.Count == 1)
        {
            return first;
        }

        var message = alike.TrueForAll(finding => finding.Message == first.Message)
            ? $"In {string.Join(", ", campaigns)}: {first.Message}"
            : $"In {first.Campaign}: {first.Message} Likewise in {string.Join(", ", alike.Skip(1).Select(Briefly))}.";
        var stakes = alike.Select(finding => finding.TonnesCo2eAtStake).OfType<double>().ToList();
        var explained = alike.SelectMany(finding => finding.Explains ?? []).Distinct().Order(StringComparer.Ordinal);
        return first with
        {
            Message = message,
            Campaign = null,
            Campaigns = campaigns,
            Hours = [.. alike.SelectMany(finding => finding.Hours).OrderBy(period => period.From)],
            TonnesCo2eAtStake = stakes.Count == 0 ? null : stakes.Sum(),
            Explains = explained.ToList() is { Count: > 0 } codes ? codes : null,
        };
    }

    private static string Briefly(Finding finding)
    {
        if (finding.Found is not var (value, unit))
        {
            return finding.Campaign!;
        }

        var number = Math.Abs(value) >= 1000 ? $"{value:N0}" : $"{value:G4}";
        return $"{finding.Campaign} ({number}{(unit.StartsWith('%') ? "" : " ")}{unit})";
    }
}
