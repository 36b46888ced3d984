using Ostwald.Crediting.Findings;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Hours;

namespace Ostwald.Crediting.CrossChecks;

/// <summary>
/// The t CO2e that an error would have earned, given as the recorded value over the true one. Each is null if the
/// error earns nothing. They are estimates: the campaigns are not calculated again.
/// </summary>
internal static class Stakes
{
    public static double? OfBaselineTimes(IEnumerable<CampaignCrediting> creditings, double error) =>
        IfAny(creditings.Sum(BaselineTonnesCo2e) * (1 - (1 / error)));

    /// <summary>Only the reference is credited against, so an error in any other campaign earns nothing.</summary>
    public static double? OfReferenceTimes(Ledger ledger, CampaignRun run, double error) =>
        run == ledger.Terms.ReferenceRun && error > 0 ? OfBaselineTimes(ledger.Creditings, error) : null;

    /// <summary>No more can be at stake than the campaign's reduction.</summary>
    public static double? OfProjectTimes(CampaignCrediting crediting, double error)
    {
        var reductionTonnesCo2e = crediting.Figures.ReductionTonnesCo2e ?? 0;
        var hiddenTonnesCo2e = error > 0 ? ProjectTonnesCo2e(crediting) * ((1 / error) - 1) : reductionTonnesCo2e;
        return IfAny(Math.Min(hiddenTonnesCo2e, reductionTonnesCo2e));
    }

    public static double? IfAny(double? tonnesCo2e) =>
        tonnesCo2e is { } tonnes && double.IsFinite(tonnes) && Materiality.IsAtStake(tonnes) ? tonnes : null;

    private static double ProjectTonnesCo2e(CampaignCrediting crediting) =>
        (crediting.Figures.AppliedFactor ?? 0) * crediting.Figures.CreditedAcidTonnes * crediting.Terms.Settings.Gwp;

    private static double BaselineTonnesCo2e(CampaignCrediting crediting) =>
        (crediting.Figures.ReductionTonnesCo2e + ProjectTonnesCo2e(crediting)) ?? 0;
}
