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

/// <summary>
/// A plant's whole calculation, with all its working kept. Results, findings and explanations are views of it.
/// </summary>
public sealed class Ledger
{
    public Ledger(PlantOperation operation, QualityAssessment quality, EnvelopeAssessment conditions)
    {
        Operation = operation;
        Quality = quality;
        Conditions = conditions;
        Uncertainty = PlantUncertainty.Of(Plant, quality);
        Monitored = MonitorCampaigns();

        Baselines = Monitored
            .Where(campaign => campaign.Run.Kind == CampaignKind.Baseline)
            .Select(campaign => new BaselineCampaign(campaign, Methodology.FlowWeighted, Uncertainty?.Percent))
            .ToList();
        var validBaselines = Baselines.Where(baseline => baseline.IsValid).ToList();
        Reference = validBaselines.FirstOrDefault();
        if (Reference is not null)
        {
            var history = Plant.Campaigns.Where(campaign => conditions.HistoricCampaigns.Contains(campaign.Id));
            Gauze = new GauzeChange([.. history], validBaselines, Reference);
        }

        Projects = CreditProjects();
    }

    public PlantOperation Operation { get; }

    public QualityAssessment Quality { get; }

    public EnvelopeAssessment Conditions { get; }

    public Plant Plant => Operation.Plant;

    public Methodology Methodology => Operation.Methodology;

    public Envelope Envelope => Conditions.Envelope;

    public Uncertainty? Uncertainty { get; }

    /// <summary>Baseline and project campaigns, in time order.</summary>
    public IReadOnlyList<MonitoredCampaign> Monitored { get; }

    public IReadOnlyList<BaselineCampaign> Baselines { get; }

    /// <summary>The first valid baseline.</summary>
    public BaselineCampaign? Reference { get; }

    public GauzeChange? Gauze { get; }

    public IReadOnlyList<ProjectCampaign> Projects { get; }

    /// <summary>The sum over the project campaigns that have a figure. Null when there are some and none has.</summary>
    public double? ReductionTonnesCo2e
    {
        get
        {
            var reductions = Projects.Select(project => project.ReductionTonnesCo2e).ToList();
            var isUndefined = reductions.Count > 0 && reductions.All(tonnes => tonnes is null);
            return isUndefined ? null : reductions.Sum();
        }
    }

    public CampaignRun Run(string id) =>
        Operation.Campaigns.FirstOrDefault(run => run.Id == id)
        ?? throw NotFoundException.Campaign(Plant.Id, id, Operation.Campaigns.Select(run => run.Id));

    public BaselineCampaign? FindBaseline(string id) => Baselines.FirstOrDefault(baseline => baseline.Id == id);

    public ProjectCampaign? FindProject(string id) => Projects.FirstOrDefault(project => project.Id == id);

    /// <summary>A baseline campaign reports its factor at the normal campaign length.</summary>
    public BaselineFactor ReportedFactorOf(BaselineCampaign baseline) =>
        baseline.FactorAt(Envelope.NormalCampaignLengthTonnes);

    private List<MonitoredCampaign> MonitorCampaigns()
    {
        var stack = new StackReadings(Quality, Methodology.OutOfControlVoids);
        var substituted = SubstitutedHours.None;
        var campaigns = new List<MonitoredCampaign>();
        foreach (var run in Operation.Campaigns.Where(run => run.Kind != CampaignKind.Historic))
        {
            var campaign = stack.Monitor(run, Envelope);
            if (Methodology.Downtime == DowntimeRule.Conservative)
            {
                campaign = ConservativeSubstitution.Apply(campaign);
            }
            else
            {
                var stableHoursOnly = Methodology.Downtime == DowntimeRule.RecentStableMean;
                (campaign, substituted) = RecentMeanSubstitution.Apply(campaign, stableHoursOnly, substituted);
            }

            campaigns.Add(campaign);
        }

        return campaigns;
    }

    private List<ProjectCampaign> CreditProjects()
    {
        var capacity = new CapacityCap(Plant, Operation.Clock);
        var caps = new RegulatoryCaps(Plant, Operation.Clock, Reference);
        var capacityUsed = default(CapacityUsed);
        var factorsSoFar = new List<double>();
        var projects = new List<ProjectCampaign>();
        foreach (var campaign in Monitored.Where(campaign => campaign.Run.Kind == CampaignKind.Project))
        {
            var factor = ProjectFactor.Of(campaign, Methodology, Uncertainty?.Percent);
            var applied = factor.Value switch
            {
                null => null,
                { } own when campaign.Run.End <= capacity.CreditingStart => AppliedFactor.BeforeCrediting(own),
                { } own => AppliedFactor.After(factorsSoFar, own, Methodology.MovingAverage),
            };
            if (applied is { Number: > 0 })
            {
                factorsSoFar.Add(applied.Raised);
            }

            (var withinTonnes, capacityUsed) = capacity.Apply(campaign.Hours, capacityUsed);
            var hours = campaign.Hours.Zip(withinTonnes, (hour, tonnes) =>
                new CreditedHour(hour, tonnes, caps.LowestAt(hour.Start))
            );

            // AM0034, Campaign length: the baseline is cut to the shorter of this campaign and a normal one.
            var lengthTonnes = Math.Min(
                Envelope.NormalCampaignLengthTonnes ?? double.MaxValue,
                campaign.Run.AcidTonnes
            );
            var baselineFactor = Reference?.FactorAt(lengthTonnes);
            var ceiling = Gauze?.CeilingFor(campaign.Run, lengthTonnes);
            projects.Add(
                new ProjectCampaign(campaign, factor, applied, baselineFactor, ceiling, [.. hours], Plant.Gwp)
            );
        }

        return projects;
    }
}
