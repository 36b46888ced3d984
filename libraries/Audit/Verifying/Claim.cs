using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Crediting;
using Ostwald.Crediting.MonitoringPeriods;

namespace Ostwald.Audit.Verifying;

/// <summary>
/// The figures that a statement vouches for. Its <i>subject</i> is a campaign or a monitoring period. A period is
/// given in a campaign's shape too, under its own id, so that whoever reads only campaigns still finds its tonnes.
/// </summary>
public sealed record Claim(CampaignResult Figures, PeriodResult? Period = null)
{
    public string Subject => Figures.Id;

    public Period Span => new(Figures.Start, Figures.End ?? DateTimeOffset.MaxValue);

    public IReadOnlyList<string> Campaigns =>
        Period is null ? [Subject] : [.. Period.Campaigns.Select(part => part.Id)];

    public double? ReductionTonnesCo2e => (Figures as ProjectResult)?.ReductionTonnesCo2e;

    public double CreditedAcidTonnes => (Figures as ProjectResult)?.CreditedAcidTonnes ?? 0;

    public static Claim Of(Statement statement) => new(statement.Figures, statement.Period);

    public static Claim Of(CampaignSubmitted submission) => new(submission.Figures, submission.Period);

    public static Claim Of(Ledger ledger, MonitoringPeriod period)
    {
        var result = ledger.Period(period);
        var span = ledger.SpanOf(period);
        var figures = new ProjectResult
        {
            Id = period.Id,
            Start = span.From,
            End = span.To,
            Provisional = result.Provisional,
            OperatingHours = result.Campaigns.Sum(part => part.OperatingHours),
            AcidTonnes = result.Campaigns.Sum(part => part.AcidTonnes),
            CreditedAcidTonnes = result.CreditedAcidTonnes,
            ReductionTonnesCo2e = result.ReductionTonnesCo2e,
            Vintages = result.Vintages,
        };
        return new Claim(figures, result);
    }

    /// <summary>A subject as a sentence names it.</summary>
    public static string NameOf(string subject) =>
        MonitoringPeriod.IsId(subject, out _) ? $"period {subject}" : $"campaign {subject}";

    public bool HasSameNumbers(Claim other) =>
        OstwaldJson.Same(NumbersOf(Figures), NumbersOf(other.Figures))
        && OstwaldJson.Same(NumbersOf(Period), NumbersOf(other.Period));

    /// <summary>What a revocation leaves of it.</summary>
    public Claim Zeroed()
    {
        var project = (ProjectResult)Figures;
        var vintages = new SortedDictionary<int, double>(project.Vintages.Keys.ToDictionary(year => year, _ => 0.0));
        var figures = project with { CreditedAcidTonnes = 0, ReductionTonnesCo2e = 0, Vintages = vintages };
        if (Period is null)
        {
            return new Claim(figures);
        }

        var period = new PeriodResult(Period.Plant, Period.From, Period.To)
        {
            BaselineTonnesCo2e = 0,
            ProjectTonnesCo2e = 0,
            ReductionTonnesCo2e = 0,
            Vintages = vintages,
        };
        return new Claim(figures, period);
    }

    // The tests behind the numbers, their cross-checks, and whether another campaign is open change nothing signed.
    private static CampaignResult NumbersOf(CampaignResult figures) =>
        figures is MeasuredResult measured
            ? measured with
            {
                QualityEffects = [],
                Reconciliation = null,
                Provisional = false,
            }
            : figures;

    private static PeriodResult? NumbersOf(PeriodResult? period) =>
        period is null ? null : period with { Provisional = false };
}
