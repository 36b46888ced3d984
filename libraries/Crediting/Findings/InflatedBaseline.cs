using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Quality.Findings;

namespace Ostwald.Crediting.Findings;

/// <summary>
/// Two ways in which the reference baseline comes out too high while every rule is followed to the letter. Each is
/// found by mending the suspect hours, and seeing what the factor and the reductions then lose.
/// </summary>
internal static class InflatedBaseline
{
    private const double SuspectShare = 0.5;

    public static IEnumerable<Finding> Of(Ledger ledger, ExpectedAcid expected)
    {
        if (ledger.Reference is not { } reference)
        {
            return [];
        }

        Suspicion[] suspicions = [AcidTooLow(expected.In(reference.Campaign)), HoursDropped(ledger.Envelope)];
        return suspicions.Select(suspicion => Examine(ledger, reference, suspicion)).OfType<Finding>();
    }

    // The same N2O over less acid is a higher factor.
    private static Suspicion AcidTooLow(Func<MonitoredHour, double> expectedTonnes) =>
        new(
            "baseline-acid-too-low",
            Topic.Production,
            "show under half the acid that their ammonia would make",
            IsSuspect: hour => hour.AcidTonnes < SuspectShare * expectedTonnes(hour),
            Mend: hour => hour with { Operating = hour.Operating with { AcidTonnes = expectedTonnes(hour) } }
        );

    // An hour without a process value counts as outside the envelope, so deleting one takes a low hour out of the
    // means.
    private static Suspicion HoursDropped(Envelope envelope) =>
        new(
            "baseline-hours-dropped",
            Topic.Envelope,
            "are dropped only because a process value is missing, and would lower the factor",
            IsSuspect: hour => hour.IsMeasured && !hour.IsInside && BreaksNoLimit(hour.Operating.Hour, envelope),
            Mend: hour => hour with { IsInside = true }
        );

    private static bool BreaksNoLimit(Hour hour, Envelope envelope) =>
        EnvelopeParameter.All.All(parameter =>
            parameter.StatusOf(hour, envelope) is LimitStatus.Within or LimitStatus.Missing
        );

    private static Finding? Examine(Ledger ledger, BaselineCampaign reference, Suspicion suspicion)
    {
        var suspects = reference.Campaign.Hours.Where(suspicion.IsSuspect).ToList();
        if (suspects.Count == 0)
        {
            return null;
        }

        var mendedHours = reference.Campaign.Hours.Select(hour =>
            suspicion.IsSuspect(hour) ? suspicion.Mend(hour) : hour
        );
        var mended = reference with { Campaign = reference.Campaign with { Hours = [.. mendedHours] } };
        var statedFactor = ledger.ReportedFactorOf(reference).Value;
        var mendedFactor = ledger.ReportedFactorOf(mended).Value;
        var lowersFactor = mendedFactor < statedFactor;
        var stakes = StakesOf(ledger, mended).ToList();
        if (stakes.Count == 0 && !lowersFactor)
        {
            return null;
        }

        var atStake = stakes.Sum(stake => stake.TonnesCo2e);
        var severity = stakes.Count == 0 ? Severity.Warning : stakes.Max(stake => stake.Severity);
        var message =
            $"{suspects.Count} hours of the baseline {suspicion.Description}. "
            + $"Mended, its factor would be {mendedFactor * 1000:0.###} kg/t and not {statedFactor * 1000:0.###}. "
            + $"At stake: {atStake:N0} t CO2e so far.";
        var finding = ledger.Methodology.Raise(suspicion.Code, severity, suspicion.Topic, message, reference.Id);
        return finding.During(suspects) with { TonnesCo2eAtStake = atStake };
    }

    // What each project campaign would lose against the mended baseline.
    private static IEnumerable<Stake> StakesOf(Ledger ledger, BaselineCampaign mended)
    {
        foreach (var project in ledger.Projects)
        {
            if (project.ReductionTonnesCo2e is not { } reduction)
            {
                continue;
            }

            var againstMended = project with { Reference = mended.FactorAt(project.Reference!.LengthTonnes) };
            var lostTonnes = (reduction - againstMended.ReductionTonnesCo2e) ?? 0;
            if (Materiality.IsAtStake(lostTonnes))
            {
                yield return new Stake(lostTonnes, Materiality.SeverityOf(ledger.Plant, lostTonnes, reduction));
            }
        }
    }

    /// <param name="Description">Completes "N hours of the baseline …".</param>
    private sealed record Suspicion(
        string Code,
        Topic Topic,
        string Description,
        Func<MonitoredHour, bool> IsSuspect,
        Func<MonitoredHour, MonitoredHour> Mend
    );

    private sealed record Stake(double TonnesCo2e, Severity Severity);
}
