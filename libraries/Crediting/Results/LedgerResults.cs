using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Findings;
using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Results;

/// <summary>The ledger's figures in the published shape.</summary>
public static class LedgerResults
{
    public static PlantResult Result(this Ledger ledger)
    {
        var findings = Task.Run(() => FindingsOf(ledger));
        var campaigns = ledger.CampaignResults();
        return new PlantResult
        {
            Plant = ledger.Plant.Id,
            Name = ledger.Plant.Name,
            Synthetic = ledger.Plant.Synthetic,
            Methodology = ledger.Methodology.Id,
            RulesVersion = RulesVersion.Current,
            Gwp = ledger.Plant.Gwp,
            Uncertainty = ledger.Uncertainty,
            Envelope = ledger.Envelope,
            Campaigns = campaigns,
            ReductionTonnesCo2e = ledger.ReductionTonnesCo2e,
            Vintages = new(
                campaigns
                    .OfType<ProjectResult>()
                    .SelectMany(project => project.Vintages)
                    .GroupBy(year => year.Key)
                    .ToDictionary(year => year.Key, year => year.Sum(part => part.Value))
            ),
            Findings = findings.GetAwaiter().GetResult(),
        };
    }

    public static IReadOnlyList<CampaignResult> CampaignResults(this Ledger ledger) =>
        [
            .. ledger.Operation.Campaigns.Select(run =>
                FiguresOf(ledger, run) with
                {
                    Id = run.Id,
                    Start = run.Start,
                    End = run.Campaign.End is { } end ? ledger.Operation.Clock.Resolve(end) : null,
                    Provisional = ledger.Operation.Campaigns.Any(other =>
                        other.Campaign.Open
                        && (
                            other.Start <= run.Start
                            || (run.Kind == CampaignKind.Project && other.Id == ledger.Reference?.Id)
                        )
                    ),
                    OperatingHours = run.Hours.Count,
                    AcidTonnes = run.AcidTonnes,
                }
            ),
        ];

    // The plant's own come first, then each campaign's, the gravest first.
    private static List<Finding> FindingsOf(Ledger ledger)
    {
        var (order, expectedAcid) = (
            ledger.Operation.Campaigns.Select(run => run.Id).ToList(),
            new ExpectedAcid(ledger)
        );
        IEnumerable<Finding> all =
        [
            .. ledger.Conditions.Findings,
            .. ledger.Quality.Findings,
            .. UndefinedFigures.Of(ledger),
            .. DataFindings.Of(ledger),
            .. BaselineFindings.Of(ledger),
            .. CreditingFindings.Of(ledger),
            .. HiddenEmissions.Of(ledger),
            .. InflatedBaseline.Of(ledger, expectedAcid),
            .. InflatedProduction.Of(ledger, expectedAcid),
            .. RecordFindings.Of(ledger),
        ];
        return
        [
            .. all.OrderBy(finding => order.IndexOf(finding.Campaign ?? ""))
                .ThenByDescending(finding => finding.Severity)
                .ThenBy(finding => finding.Code, StringComparer.Ordinal),
        ];
    }

    private static CampaignResult FiguresOf(Ledger ledger, CampaignRun run)
    {
        if (ledger.Baselines.FirstOrDefault(one => one.Id == run.Id) is { } baseline)
        {
            var factor = baseline.FactorAt(ledger.Envelope.NormalCampaignLengthTonnes);
            return Measured(
                new BaselineResult
                {
                    Valid = baseline.IsValid,
                    Reference = baseline.Id == ledger.Reference?.Id,
                    EmissionFactor = factor.Value,
                },
                ledger,
                baseline.Campaign,
                factor.Emissions
            );
        }

        return ledger.Projects.FirstOrDefault(one => one.Id == run.Id) is not { } project
            ? new HistoricResult()
            : Measured(
                new ProjectResult
                {
                    EmissionFactor = project.Factor.Value,
                    MovingAverageFactor = project.Applied?.MovingAverage,
                    AppliedFactor = project.Applied?.Value,
                    BaselineFactor = project.BaselineFactor,
                    CreditedAcidTonnes = project.CreditedAcidTonnes,
                    ReductionTonnesCo2e = project.ReductionTonnesCo2e,
                    Vintages = project.Vintages(),
                },
                ledger,
                project.Campaign,
                project.Factor.Emissions
            );
    }

    private static MeasuredResult Measured(
        MeasuredResult result,
        Ledger ledger,
        MonitoredCampaign campaign,
        CampaignEmissions? emissions
    )
    {
        var shownAtKPa = ledger.Methodology.ShownAtKPa;
        return result with
        {
            DowntimeHours = campaign.Downtime.Count(),
            UnsubstitutedHours = campaign.Hours.Count(hour => hour.Unsubstituted is not null),
            HoursOutsideEnvelope = campaign.Hours.Count(hour => !hour.IsInside),
            MeanFlowNm3PerHour = emissions?.Means.FlowNm3PerHour,
            MeanConcentrationMgPerNm3 = emissions?.Means.ConcentrationMgPerNm3,
            N2oTonnes = emissions?.N2oTonnes,
            AtReferenceConditions =
                emissions?.Means is { } means && shownAtKPa != Gas.NormalKPa
                    ? new ReferenceMeans(
                        shownAtKPa,
                        means.FlowNm3PerHour * Gas.NormalKPa / shownAtKPa,
                        means.ConcentrationMgPerNm3 * shownAtKPa / Gas.NormalKPa
                    )
                    : null,
            QualityEffects = EffectsOn(campaign, ledger),
        };
    }

    private static List<QualityEffect> EffectsOn(MonitoredCampaign campaign, Ledger ledger)
    {
        var values = campaign.Hours.SelectMany(hour => new[] { hour.Concentration, hour.Flow });
        IEnumerable<QualityEffect> effects =
        [
            .. ledger.Quality.Functions.Select(function => new QualityEffect(
                function.Test,
                function.Channel,
                QualityEffectKind.Calibrated,
                campaign.Hours.Count(hour =>
                    function.HoldsAt(hour.Start) && hour.Operating.Hour[function.Channel] is not null
                )
            )),
            .. ledger.Quality.OutOfControl.Select(period => new QualityEffect(
                period.Test,
                period.Channel,
                QualityEffectKind.Voided,
                values.Count(value => ReferenceEquals(value.VoidedBy, period))
            )),
            .. ledger.Quality.LateCorrections.Select(late => new QualityEffect(
                late.Test,
                late.Channel,
                QualityEffectKind.CorrectedForLateTest,
                values.Count(value => ReferenceEquals(value.CorrectedBy, late))
            )),
        ];
        return [.. effects.Where(effect => effect.Hours > 0)];
    }
}
