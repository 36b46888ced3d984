using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Findings;

/// <summary>
/// Three ways in which a project's emissions drop out of its factor while every rule is followed to the letter:
/// the outlier filter, the envelope, and downtime.
/// </summary>
internal sealed class HiddenEmissions
{
    private const double RequiredAvailability = 0.95;

    private readonly Plant plant;
    private readonly Methodology methodology;
    private readonly ProjectCampaign project;
    private readonly double reductionTonnesCo2e;

    // What the reduction would lose if the campaign's N2O were a tonne higher.
    private readonly double co2ePerN2oTonne;

    private HiddenEmissions(Plant plant, Methodology methodology, ProjectCampaign project, double reductionTonnesCo2e)
    {
        this.plant = plant;
        this.methodology = methodology;
        this.project = project;
        this.reductionTonnesCo2e = reductionTonnesCo2e;
        co2ePerN2oTonne = project.Gwp * project.CreditedAcidTonnes / project.Factor.DivisorTonnes;
    }

    public static IEnumerable<Finding> Of(Plant plant, Methodology methodology, ProjectCampaign project)
    {
        if (project.ReductionTonnesCo2e is not { } reduction)
        {
            return [];
        }

        var check = new HiddenEmissions(plant, methodology, project, reduction);
        return project.Factor.Mass.FindHidden(check).Concat(check.ByDowntime());
    }

    // The two stakes together are the gap to the plain sum of hourly mass. The larger is judged by that whole gap, so
    // that a trick does not pass by being split between them.
    public IEnumerable<Finding> ByFilters(CampaignMeans means)
    {
        var outliers = means.FlowSample.Where(hour => IsOutlier(hour, means)).ToList();
        var outside = methodology.EnvelopeFiltersProject
            ? project.Campaign.Measured.Where(hour => !hour.IsInside).ToList()
            : [];
        var outlierStake = UncountedTonnesCo2e(means.FlowSample, means);
        var envelopeStake = UncountedTonnesCo2e(outside, means);

        if (Materiality.IsAtStake(outlierStake) && outliers.Count > 0)
        {
            var judgedBy = outlierStake >= envelopeStake ? outlierStake + Math.Max(0, envelopeStake) : outlierStake;
            var kind = new FindingKind("outliers-hide-emissions", SeverityOf(judgedBy), Topic.OutlierFilter);
            var message =
                $"The outlier filter dropped {outliers.Count} hours, and the plain sum of hourly mass "
                + "is higher than the figure. Did abatement fail in them?";
            yield return Raise(kind, message, outliers, outlierStake);
        }

        if (Materiality.IsAtStake(envelopeStake))
        {
            var judgedBy = envelopeStake > outlierStake ? envelopeStake + Math.Max(0, outlierStake) : envelopeStake;
            var kind = new FindingKind("envelope-hides-emissions", SeverityOf(judgedBy), Topic.Envelope);
            var message =
                $"{outside.Count} hours outside the envelope count at the campaign's mean, though they emitted more.";
            yield return Raise(kind, message, outside, envelopeStake);
        }
    }

    // The stake is what the substituted hours would have emitted beyond their substitutes, had abatement failed.
    private IEnumerable<Finding> ByDowntime()
    {
        var hours = project.Campaign.Hours;
        var availability = (double)project.Campaign.Measured.Count() / hours.Count;
        var substituted = hours.Where(hour => hour.Substitute is not null).ToList();
        double UnabatedTonnesOf(MonitoredHour hour) => (project.Baseline.FactorAt(hour.Start) ?? 0) * hour.AcidTonnes;
        var unabatedTonnes = substituted.Sum(hour => UnabatedTonnesOf(hour) - hour.Substitute!.N2oTonnes);
        var stake = unabatedTonnes * co2ePerN2oTonne;
        if (!Limit.AtLeast(availability, RequiredAvailability) && Materiality.IsAtStake(stake))
        {
            var kind = new FindingKind("downtime-hides-emissions", SeverityOf(stake), Topic.Downtime);
            var message =
                $"Only {availability:0.0%} of the operating hours were measured. "
                + $"Nothing shows that abatement worked in the {substituted.Count} substituted ones.";
            yield return Raise(kind, message, substituted, stake);
        }
    }

    private static bool IsOutlier(MonitoredHour hour, CampaignMeans means) =>
        !means.ConcentrationFilter.Keeps(hour.MgPerNm3) || !means.FlowFilter.Keeps(hour.Nm3PerHour);

    // These hours count at the campaign's means. This is what they emitted beyond that.
    private double UncountedTonnesCo2e(IEnumerable<MonitoredHour> hours, CampaignMeans means) =>
        hours.Sum(hour => hour.MeasuredN2oTonnes - means.N2oTonnesPerHour) * co2ePerN2oTonne;

    private Severity SeverityOf(double tonnesCo2e) => Materiality.SeverityOf(plant, tonnesCo2e, reductionTonnesCo2e);

    private Finding Raise(FindingKind kind, string message, List<MonitoredHour> hours, double atStake)
    {
        var finding = kind.Raise(methodology, project.Id, $"{message} At stake: {atStake:N0} t CO2e.");
        return finding.During(hours) with { TonnesCo2eAtStake = atStake };
    }
}
