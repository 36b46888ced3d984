using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Downtime;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Project;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting;

/// <summary>A plant's whole calculation, with all its working kept: results, findings and explanations are views of it.</summary>
public sealed class Ledger
{
    public Ledger(PlantOperation operation, QualityAssessment quality, EnvelopeAssessment conditions)
    {
        (Operation, Quality, Conditions) = (operation, quality, conditions);
        var stack = new StackReadings(quality, Methodology.OutOfControlVoids);
        Func<MonitoredCampaign, MonitoredCampaign> substitute =
            Methodology.Downtime == DowntimeRule.Conservative
                ? ConservativeSubstitution.Apply
                : new RecentMeanSubstitution(
                    stableHoursOnly: Methodology.Downtime == DowntimeRule.RecentStableMean
                ).Apply;
        Monitored =
        [
            .. operation
                .Campaigns.Where(run => run.Kind != CampaignKind.Historic)
                .Select(run => substitute(stack.Monitor(run, Envelope))),
        ];

        Baselines =
        [
            .. Monitored
                .Where(campaign => campaign.Run.Kind == CampaignKind.Baseline)
                .Select(campaign => new BaselineCampaign(campaign, Methodology.FlowWeighted, Uncertainty?.Percent)),
        ];
        var valid = Baselines.Where(baseline => baseline.IsValid).ToList();
        Reference = valid.FirstOrDefault();
        Gauze = Reference is null
            ? null
            : new GauzeChange(
                [.. operation.Campaigns.Where(run => conditions.HistoricCampaigns.Contains(run.Id))],
                valid,
                Reference
            );

        var (series, capacity, caps) = (
            new FactorSeries(Methodology.MovingAverage),
            new CapacityCap(Plant, operation.Clock),
            new RegulatoryCaps(Plant, operation.Clock, Reference)
        );
        Projects =
        [
            .. Monitored
                .Where(campaign => campaign.Run.Kind == CampaignKind.Project)
                .Select(campaign => Credit(campaign, series, capacity, caps)),
        ];
    }

    public PlantOperation Operation { get; }

    public QualityAssessment Quality { get; }

    public EnvelopeAssessment Conditions { get; }

    public Plant Plant => Operation.Plant;

    public Methodology Methodology => Operation.Methodology;

    public Envelope Envelope => Conditions.Envelope;

    public Uncertainty? Uncertainty => UncertaintyOf(Plant, Quality);

    /// <summary>Baseline and project campaigns, in time order.</summary>
    public IReadOnlyList<MonitoredCampaign> Monitored { get; }

    public IReadOnlyList<BaselineCampaign> Baselines { get; }

    /// <summary>The first valid baseline.</summary>
    public BaselineCampaign? Reference { get; }

    public GauzeChange? Gauze { get; }

    public IReadOnlyList<ProjectCampaign> Projects { get; }

    /// <summary>The sum over the project campaigns that have a figure. Null when there are some and none has.</summary>
    public double? ReductionTonnesCo2e =>
        Projects.Select(project => project.ReductionTonnesCo2e).ToList() is var all
        && all.Count > 0
        && all.All(tonnes => tonnes is null)
            ? null
            : all.Sum();

    public static Uncertainty? UncertaintyOf(Plant plant, QualityAssessment quality) =>
        (plant.UncertaintyPercent, quality.Uncertainty) switch
        {
            ({ } stated, _) => new(stated, plant.UncertaintyKind),
            (_, { } budget)
                when (
                    plant.UncertaintyKind == UncertaintyKind.Expanded ? budget.ExpandedPercent : budget.CombinedPercent
                )
                    is < 100
                        and var percent => new(percent, plant.UncertaintyKind, budget.Test),
            _ => null,
        };

    public CampaignRun Run(string id) =>
        Operation.Campaigns.FirstOrDefault(run => run.Id == id)
        ?? throw NotFoundException.Campaign(Plant.Id, id, Operation.Campaigns.Select(run => run.Id));

    private ProjectCampaign Credit(
        MonitoredCampaign campaign,
        FactorSeries series,
        CapacityCap capacity,
        RegulatoryCaps caps
    )
    {
        var factor = ProjectFactor.Of(campaign, Methodology, Uncertainty?.Percent);
        var lengthTonnes = Math.Min(Envelope.NormalCampaignLengthTonnes ?? double.MaxValue, campaign.Run.AcidTonnes);
        return new ProjectCampaign(
            campaign,
            factor,
            factor.Value is { } own ? series.Next(own, endsBeforeCrediting: campaign.Run.End <= capacity.Start) : null,
            Reference?.FactorAt(lengthTonnes),
            Gauze?.CeilingFor(campaign.Run, lengthTonnes),
            [
                .. campaign.Hours.Select(hour => new CreditedHour(
                    hour,
                    capacity.Take(hour.Start, hour.AcidTonnes),
                    caps.LowestAt(hour.Start)
                )),
            ],
            Plant.Gwp
        );
    }
}
