using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Findings;
using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Results;

/// <summary>The ledger's figures in the published shape.</summary>
public static class LedgerResults
{
    public static PlantResult Result(this Ledger ledger)
    {
        // The findings take as long as the figures, so the two are worked out side by side.
        var findings = Task.Run(() => AllFindings.Of(ledger));
        var campaigns = ledger.CampaignResults();
        return new PlantResult
        {
            Plant = ledger.Plant.Id,
            Name = ledger.Plant.Name,
            Synthetic = ledger.Plant.Synthetic,
            Methodology = ledger.Methodology.Id,
            RulesVersion = ledger.Methodology.RulesVersion,
            Gwp = ledger.Plant.Gwp,
            Uncertainty = ledger.Uncertainty,
            Envelope = ledger.Envelope,
            Campaigns = campaigns,
            ReductionTonnesCo2e = ledger.ReductionTonnesCo2e,
            Vintages = VintagesOf(campaigns),
            Findings = findings.GetAwaiter().GetResult(),
        };
    }

    public static IReadOnlyList<CampaignResult> CampaignResults(this Ledger ledger) =>
        [.. ledger.Operation.Campaigns.Select(run => ResultOf(ledger, run))];

    private static SortedDictionary<int, double> VintagesOf(IEnumerable<CampaignResult> campaigns)
    {
        var total = new SortedDictionary<int, double>();
        foreach (var (year, tonnes) in campaigns.OfType<ProjectResult>().SelectMany(project => project.Vintages))
        {
            total[year] = total.GetValueOrDefault(year) + tonnes;
        }

        return total;
    }

    private static CampaignResult ResultOf(Ledger ledger, CampaignRun run)
    {
        CampaignResult figures = run.Kind switch
        {
            CampaignKind.Baseline => FiguresOf(ledger, ledger.FindBaseline(run.Id)!),
            CampaignKind.Project => FiguresOf(ledger, ledger.FindProject(run.Id)!),
            _ => new HistoricResult(),
        };
        return figures with
        {
            Id = run.Id,
            Start = run.Start,
            End = run.Campaign.End is { } end ? ledger.Operation.Clock.Resolve(end) : null,
            Provisional = IsProvisional(ledger, run),
            OperatingHours = run.Hours.Count,
            AcidTonnes = run.AcidTonnes,
        };
    }

    // A campaign rests on itself and on every earlier one. A project also rests on the reference, which may be later.
    private static bool IsProvisional(Ledger ledger, CampaignRun run)
    {
        bool RestsOn(CampaignRun other) =>
            other.Start <= run.Start || (run.Kind == CampaignKind.Project && other.Id == ledger.Reference?.Id);

        return ledger.Operation.Campaigns.Any(other => other.Campaign.Open && RestsOn(other));
    }

    private static MeasuredResult FiguresOf(Ledger ledger, BaselineCampaign baseline)
    {
        var factor = ledger.ReportedFactorOf(baseline);
        var figures = new BaselineResult
        {
            Valid = baseline.IsValid,
            Reference = baseline.Id == ledger.Reference?.Id,
            EmissionFactor = factor.Value,
        };
        return WithMeasurements(figures, ledger, baseline.Campaign, factor.Emissions);
    }

    private static MeasuredResult FiguresOf(Ledger ledger, ProjectCampaign project)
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
        return WithMeasurements(figures, ledger, project.Campaign, project.Factor.Emissions);
    }

    private static MeasuredResult WithMeasurements(
        MeasuredResult figures,
        Ledger ledger,
        MonitoredCampaign campaign,
        CampaignEmissions? emissions
    ) =>
        figures with
        {
            DowntimeHours = campaign.Downtime.Count(),
            UnsubstitutedHours = campaign.UnsubstitutedHours,
            HoursOutsideEnvelope = campaign.HoursOutsideEnvelope,
            MeanFlowNm3PerHour = emissions?.Means.FlowNm3PerHour,
            MeanConcentrationMgPerNm3 = emissions?.Means.ConcentrationMgPerNm3,
            N2oTonnes = emissions?.N2oTonnes,
            AtReferenceConditions = AtPressure(emissions?.Means, ledger.Methodology.ShownAtKPa),
            QualityEffects = QualityEffects.On(campaign, ledger.Quality),
        };

    /// <summary>The two means at another pressure. Null at the normal one, where they are shown already.</summary>
    internal static ReferenceMeans? AtPressure(CampaignMeans? means, double pressureKPa)
    {
        if (means is null || pressureKPa == Gas.NormalKPa)
        {
            return null;
        }

        var flow = means.FlowNm3PerHour * Gas.NormalKPa / pressureKPa;
        var concentration = means.ConcentrationMgPerNm3 * pressureKPa / Gas.NormalKPa;
        return new ReferenceMeans(pressureKPa, flow, concentration);
    }
}
