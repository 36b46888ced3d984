using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Reductions;
using Ostwald.Events.Keeping;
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
        var mending = new MendedBaseline(mended, suspicion.Code, [.. suspects.Select(suspicion.Mend)]);
        var stakes = ledger
            .Creditings.Select(crediting => crediting.Once("stake in the baseline", mending, StakeOf))
            .OfType<Stake>()
            .ToList();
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

    // What a project campaign would lose against the mended baseline, if anything.
    private static Stake? StakeOf(CampaignCrediting crediting, MendedBaseline mended)
    {
        var project = crediting.Project;
        if (project.ReductionTonnesCo2e is not { } reduction)
        {
            return null;
        }

        var againstMended = project with { Baseline = ((MeasuredBaseline)project.Baseline).With(mended.Baseline) };
        var lostTonnes = (reduction - againstMended.ReductionTonnesCo2e) ?? 0;
        var severity = Materiality.SeverityOf(crediting.Terms.Settings, lostTonnes, reduction);
        return Materiality.IsAtStake(lostTonnes) ? new Stake(lostTonnes, severity) : null;
    }

    /// <summary>The reference baseline, told from the unmended one by the check and the hours that it mended.</summary>
    private sealed record MendedBaseline(BaselineCampaign Baseline, string Code, List<MonitoredHour> MendedHours)
        : IFingerprinted
    {
        public string Fingerprint =>
            field ??= Fingerprints.Of((Code, MendedHours.ConvertAll(hour => (hour.Start, hour.AcidTonnes))));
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
