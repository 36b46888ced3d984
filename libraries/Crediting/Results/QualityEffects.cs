using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Monitoring;

namespace Ostwald.Crediting.Results;

/// <summary>Which quality tests changed a campaign's hours, and how many.</summary>
internal static class QualityEffects
{
    public static List<QualityEffect> On(MonitoredCampaign campaign, QualityAssessment quality)
    {
        var effects = new List<QualityEffect>();
        foreach (var function in quality.Functions)
        {
            var hours = campaign.Hours.Count(hour =>
                function.HoldsAt(hour.Start) && hour.Operating.Hour[function.Channel] is not null
            );
            effects.Add(new QualityEffect(function.Test, function.Channel, QualityEffectKind.Calibrated, hours));
        }

        foreach (var period in quality.OutOfControl)
        {
            var hours = CountHours(campaign, value => ReferenceEquals(value.VoidedBy, period));
            effects.Add(new QualityEffect(period.Test, period.Channel, QualityEffectKind.Voided, hours));
        }

        foreach (var late in quality.LateCorrections)
        {
            var hours = CountHours(campaign, value => ReferenceEquals(value.CorrectedBy, late));
            effects.Add(new QualityEffect(late.Test, late.Channel, QualityEffectKind.CorrectedForLateTest, hours));
        }

        return effects.FindAll(effect => effect.Hours > 0);
    }

    private static int CountHours(MonitoredCampaign campaign, Func<StackValue, bool> isAffected) =>
        campaign.Hours.Count(hour => isAffected(hour.Concentration) || isAffected(hour.Flow));
}
