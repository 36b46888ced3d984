using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Findings;

/// <summary>Ways in which a project's emissions drop out of its factor while every rule is followed to the letter.</summary>
internal static class HiddenEmissions
{
    private const double RequiredAvailability = 0.95;

    public static IEnumerable<Finding> Of(Ledger ledger) =>
        ledger
            .Projects.Where(project => project.ReductionTonnesCo2e is not null)
            .SelectMany(project => Of(ledger, project, project.Factor.Emissions!));

    private static IEnumerable<Finding> Of(Ledger ledger, ProjectCampaign project, CampaignEmissions emissions)
    {
        var (campaign, means) = (project.Campaign, emissions.Means);
        var co2ePerN2oTonne = project.Gwp * project.CreditedAcidTonnes / project.Factor.DivisorTonnes;
        double Uncounted(IEnumerable<MonitoredHour> hours) =>
            hours.Sum(hour => hour.MeasuredN2oTonnes - means.N2oTonnesPerHour) * co2ePerN2oTonne;
        Finding Raise(
            string code,
            Topic topic,
            double atStake,
            double judgedBy,
            IEnumerable<MonitoredHour> hours,
            string message
        ) =>
            ledger
                .Methodology.Raise(
                    code,
                    ledger.SeverityOf(judgedBy, project.ReductionTonnesCo2e!.Value),
                    topic,
                    $"{message} At stake: {atStake:N0} t CO2e.",
                    project.Id
                )
                .During(hours) with
            {
                TonnesCo2eAtStake = atStake,
            };

        // Together the two are the gap to the plain sum. The larger answers for both, so that splitting a trick does not hide it.
        var outside = campaign
            .Measured.Where(hour => !hour.IsInside && ledger.Methodology.EnvelopeFiltersProject)
            .ToList();
        var (byFilter, byEnvelope) = (Uncounted(means.FlowSample), Uncounted(outside));
        var dropped = means
            .FlowSample.Where(hour =>
                !means.ConcentrationFilter.Keeps(hour.MgPerNm3) || !means.FlowFilter.Keeps(hour.Nm3PerHour)
            )
            .ToList();
        if (Raising.IsAtStake(byFilter) && dropped.Count > 0)
        {
            yield return Raise(
                "outliers-hide-emissions",
                Topic.OutlierFilter,
                byFilter,
                byFilter + (byFilter >= byEnvelope ? Math.Max(0, byEnvelope) : 0),
                dropped,
                $"The outlier filter dropped {dropped.Count} hours, and the plain sum of hourly mass is higher than the figure. Did abatement fail in them?"
            );
        }

        if (Raising.IsAtStake(byEnvelope))
        {
            yield return Raise(
                "envelope-hides-emissions",
                Topic.Envelope,
                byEnvelope,
                byEnvelope + (byEnvelope > byFilter ? Math.Max(0, byFilter) : 0),
                outside,
                $"{outside.Count} hours outside the envelope count at the campaign's mean, though they emitted more."
            );
        }

        var availability = (double)emissions.MeasuredHours / campaign.Hours.Count;
        var substituted = campaign.Hours.Where(hour => hour.Substitute is not null).ToList();
        var unabated =
            substituted.Sum(hour => (project.BaselineFactor!.Value * hour.AcidTonnes) - hour.Substitute!.N2oTonnes)
            * co2ePerN2oTonne;
        if (!Limit.AtLeast(availability, RequiredAvailability) && Raising.IsAtStake(unabated))
        {
            yield return Raise(
                "downtime-hides-emissions",
                Topic.Downtime,
                unabated,
                unabated,
                substituted,
                $"Only {availability:0.0%} of the operating hours were measured. Nothing shows that abatement worked in the {substituted.Count} substituted ones."
            );
        }
    }
}
