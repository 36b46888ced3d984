using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Hours;

namespace Ostwald.Crediting.MonitoringPeriods;

/// <summary>
/// A monitoring period holds the credited hours that start in it, each with its own campaign's factors. So periods that
/// tile the time add up to the plant's total.
/// </summary>
public static class PeriodReductions
{
    public static Period SpanOf(this Ledger ledger, MonitoringPeriod period)
    {
        var clock = ledger.Operation.Clock;
        return new Period(clock.Midnight(period.From), clock.Midnight(period.To.AddDays(1)));
    }

    /// <summary>Without its findings.</summary>
    public static PeriodResult Period(this Ledger ledger, MonitoringPeriod period)
    {
        var span = ledger.SpanOf(period);
        var touched = ledger.Operation.Campaigns.Where(run => Touches(ledger, run, span)).ToList();
        var parts = touched.Select(run => ledger.PartOf(run.Id, span)).OfType<PeriodPart>().ToList();
        return new PeriodResult(ledger.Plant.Id, period.From, period.To)
        {
            Provisional = touched.Exists(ledger.IsProvisional),
            CreditedAcidTonnes = parts.Sum(part => part.CreditedAcidTonnes),
            BaselineTonnesCo2e = Total(parts, part => part.BaselineTonnesCo2e),
            ProjectTonnesCo2e = Total(parts, part => part.ProjectTonnesCo2e),
            ReductionTonnesCo2e = Total(parts, part => part.ReductionTonnesCo2e),
            Vintages = VintageSums.Of(parts.Select(part => part.Vintages)),
            Campaigns = parts,
        };
    }

    public static PeriodResult WithFindings(this PeriodResult period, PlantResult result) =>
        period with
        {
            Findings = RelevantFindings.Of(result, period.Campaigns.Select(part => part.Id)),
        };

    /// <summary>Null unless it is a project campaign.</summary>
    public static PeriodPart? PartOf(this Ledger ledger, string campaign, Period span) =>
        ledger.FindCrediting(campaign)?.Once("period", span, static (crediting, part) => Sum(crediting.Project, part));

    // An open campaign reaches as far as it may yet run, and not only to its latest reading.
    private static bool Touches(Ledger ledger, CampaignRun run, Period span)
    {
        var end = run.Campaign.End is { } stated ? ledger.Operation.Clock.Resolve(stated) : DateTimeOffset.MaxValue;
        return span.Overlaps(new Period(run.Start, end));
    }

    private static PeriodPart Sum(ProjectCampaign whole, Period span)
    {
        var project = whole with { Hours = [.. whole.Hours.Where(hour => span.Holds(hour.Hour.Start))] };
        var acidTonnes = project.Hours.Sum(hour => hour.Hour.AcidTonnes);
        var part = new PeriodPart(project.Id, project.Hours.Count, acidTonnes, project.CreditedAcidTonnes)
        {
            BaselineFactor = project.BaselineFactor,
            AppliedFactor = project.Applied?.Value,
        };
        if (project.ReductionTonnesCo2e is not { } reduction)
        {
            return part;
        }

        var earning = project.Hours.Where(hour => project.BaselineOf(hour) is not null).ToList();
        return part with
        {
            BaselineTonnesCo2e = earning.Sum(hour => project.BaselineOf(hour) * hour.CreditedTonnes * project.Gwp),
            ProjectTonnesCo2e = earning.Sum(hour => part.AppliedFactor * hour.CreditedTonnes * project.Gwp),
            ReductionTonnesCo2e = reduction,
            Vintages = project.Vintages(),
        };
    }

    private static double? Total(List<PeriodPart> parts, Func<PeriodPart, double?> tonnes) =>
        parts.Count > 0 && parts.TrueForAll(part => tonnes(part) is null) ? null : parts.Sum(tonnes);
}
