using Ostwald.Contracts.Results;
using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Results;

/// <summary>One campaign's working, as the figures that are published.</summary>
internal static class CampaignFigures
{
    public static BaselineResult OfBaseline(CampaignMonitoring monitoring)
    {
        var baseline = monitoring.AsBaseline();
        var factor = baseline.FactorAt(monitoring.Terms.Envelope.NormalCampaignLengthTonnes);
        var figures = new BaselineResult { Valid = baseline.IsValid, EmissionFactor = factor.Value };
        return WithMeasurements(figures, monitoring, factor.Emissions?.Means, factor.Emissions?.N2oTonnes);
    }

    public static ProjectResult OfProject(CampaignMonitoring monitoring, ProjectCampaign project)
    {
        var figures = new ProjectResult
        {
            EmissionFactor = project.Factor.Value,
            MovingAverageFactor = project.Applied?.MovingAverage,
            AppliedFactor = project.Applied?.Value,
            BaselineFactor = project.BaselineFactor,
            CreditedAcidTonnes = project.CreditedAcidTonnes,
            ReductionTonnesCo2e = project.ReductionTonnesCo2e,
            Vintages = project.Vintages(),
        };
        return WithMeasurements(figures, monitoring, project.Factor.Mass.Means, project.Factor.Mass.N2oTonnes);
    }

    /// <summary>The two means at another pressure. Null at the normal one, where they are shown already.</summary>
    public static ReferenceMeans? AtPressure(CampaignMeans? means, double pressureKPa)
    {
        if (means is null || pressureKPa == Gas.NormalKPa)
        {
            return null;
        }

        var flow = means.FlowNm3PerHour * Gas.NormalKPa / pressureKPa;
        var concentration = means.ConcentrationMgPerNm3 * pressureKPa / Gas.NormalKPa;
        return new ReferenceMeans(pressureKPa, flow, concentration);
    }

    private static TFigures WithMeasurements<TFigures>(
        TFigures figures,
        CampaignMonitoring monitoring,
        CampaignMeans? means,
        double? n2oTonnes
    )
        where TFigures : MeasuredResult
    {
        var campaign = monitoring.Campaign;
        return figures with
        {
            DowntimeHours = campaign.Downtime.Count(),
            UnsubstitutedHours = campaign.UnsubstitutedHours,
            HoursOutsideEnvelope = campaign.HoursOutsideEnvelope,
            MeanFlowNm3PerHour = means?.FlowNm3PerHour,
            MeanConcentrationMgPerNm3 = means?.ConcentrationMgPerNm3,
            N2oTonnes = n2oTonnes,
            AtReferenceConditions = AtPressure(means, monitoring.Terms.Methodology.ShownAtKPa),
            QualityEffects = QualityEffects.On(campaign, monitoring.Quality),
        };
    }
}
