using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Findings;

/// <summary>Ways in which the reference baseline comes out too high while every rule is followed to the letter.</summary>
internal static class InflatedBaseline
{
    private const double SuspectShare = 0.5;

    public static IEnumerable<Finding> Of(Ledger ledger, ExpectedAcid expected)
    {
        if (ledger.Reference is not { } reference)
        {
            return [];
        }

        var expectedAcid = expected.In(reference.Campaign);
        bool LacksOnlyAValue(MonitoredHour hour) =>
            hour is { IsMeasured: true, IsInside: false }
            && EnvelopeParameter.All.All(parameter =>
                parameter.StatusOf(hour.Operating.Hour, ledger.Envelope) is LimitStatus.Within or LimitStatus.Missing
            );
        return new[]
        {
            Compare(
                ledger,
                reference,
                "baseline-acid-too-low",
                Topic.Production,
                "show under half the acid that their ammonia would make",
                hour => hour.AcidTonnes < SuspectShare * expectedAcid(hour),
                hour => hour with { Operating = hour.Operating with { AcidTonnes = expectedAcid(hour) } }
            ),
            Compare(
                ledger,
                reference,
                "baseline-hours-dropped",
                Topic.Envelope,
                "are dropped only because a process value is missing, and would lower the factor",
                LacksOnlyAValue,
                hour => hour with { IsInside = true }
            ),
        }.OfType<Finding>();
    }

    private static Finding? Compare(
        Ledger ledger,
        BaselineCampaign reference,
        string code,
        Topic topic,
        string what,
        Func<MonitoredHour, bool> isSuspect,
        Func<MonitoredHour, MonitoredHour> mend
    )
    {
        var suspects = reference.Campaign.Hours.Where(isSuspect).ToList();
        if (suspects.Count == 0)
        {
            return null;
        }

        var mended = reference with
        {
            Campaign = reference.Campaign with
            {
                Hours = [.. reference.Campaign.Hours.Select(hour => isSuspect(hour) ? mend(hour) : hour)],
            },
        };
        var length = ledger.Envelope.NormalCampaignLengthTonnes;
        var stakes = ledger
            .Projects.Where(project => project.ReductionTonnesCo2e is not null)
            .Select(project =>
                (
                    Reduction: project.ReductionTonnesCo2e!.Value,
                    Tonnes: project.ReductionTonnesCo2e
                        - (
                            project with
                            {
                                Reference = mended.FactorAt(project.Reference!.LengthTonnes),
                            }
                        ).ReductionTonnesCo2e
                        ?? 0
                )
            )
            .Where(stake => Raising.IsAtStake(stake.Tonnes))
            .ToList();
        var (stated, lower) = (reference.FactorAt(length).Value, mended.FactorAt(length).Value);
        if (stakes.Count == 0 && !(lower < stated))
        {
            return null;
        }

        var atStake = stakes.Sum(stake => stake.Tonnes);
        var severity = stakes
            .Select(stake => ledger.SeverityOf(stake.Tonnes, stake.Reduction))
            .DefaultIfEmpty(Severity.Warning)
            .Max();
        var message =
            $"{suspects.Count} hours of the baseline {what}. Mended, its factor would be {lower * 1000:0.###} kg/t and not {stated * 1000:0.###}. At stake: {atStake:N0} t CO2e so far.";
        return ledger.Methodology.Raise(code, severity, topic, message, reference.Id).During(suspects) with
        {
            TonnesCo2eAtStake = atStake,
        };
    }
}
