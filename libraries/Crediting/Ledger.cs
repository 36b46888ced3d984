using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Annual;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Downtime;
using Ostwald.Crediting.Findings;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Reductions;
using Ostwald.Envelopes;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Settings;
using Ostwald.Quality.Record;

namespace Ostwald.Crediting;

/// <summary>
/// A plant's whole calculation. It goes through the campaigns in time order, and hands each one's closing balance to
/// the next. Results, findings and explanations are views of it.
/// </summary>
/// <remarks>
/// A result needs only what each campaign came to, which the operation's memo keeps for closed campaigns. The working,
/// hour by hour, is calculated when it is asked for.
/// </remarks>
public sealed class Ledger
{
    /// <param name="limits">The envelope, its history and its findings.</param>
    public Ledger(PlantOperation operation, QualityAssessment quality, EnvelopeAssessment limits)
        : this(operation, quality, limits, ChosenRules.Of(operation.Methodology)) { }

    internal Ledger(PlantOperation operation, QualityAssessment quality, EnvelopeAssessment limits, ChosenRules rules)
    {
        BaselineCheck.Check(operation.Plant, operation.Methodology);
        Operation = operation;
        Quality = quality;
        Limits = limits;
        Uncertainty = PlantUncertainty.Of(Plant, quality);
        Monitorings = MonitorCampaigns();

        var history = operation
            .Campaigns.Where(run => limits.HistoricCampaigns.Contains(run.Id))
            .Select(run => run.Campaign);
        var validBaselines = Monitorings.Where(monitoring => monitoring.IsValidBaseline);
        Terms = new CreditingTerms(Plant, rules, [.. history], [.. validBaselines]);
        Creditings = CreditProjects();
    }

    public PlantOperation Operation { get; }

    public QualityAssessment Quality { get; }

    /// <summary>The envelope, and how every baseline and project campaign stands against it.</summary>
    public EnvelopeAssessment Conditions => field ??= EnvelopeAssessor.Assess(Operation);

    /// <summary>The tests as they were entered. A year's emissions judge them by rules of their own.</summary>
    public QualityRecord Tests { private get; init; } = QualityRecord.None;

    public Plant Plant => Operation.Plant;

    public Methodology Methodology => Operation.Methodology;

    public Envelope Envelope => Limits.Envelope;

    public Uncertainty? Uncertainty { get; }

    /// <summary>Baseline and project campaigns, in time order.</summary>
    public IReadOnlyList<MonitoredCampaign> Monitored => field ??= [.. Monitorings.Select(one => one.Campaign)];

    public IReadOnlyList<BaselineCampaign> Baselines =>
        field ??= [.. Monitorings.Where(one => one.Run.Kind == CampaignKind.Baseline).Select(one => one.AsBaseline())];

    /// <summary>The first valid baseline.</summary>
    public BaselineCampaign? Reference => Terms.Reference;

    public GauzeChange? Gauze => Terms.Gauze;

    public IReadOnlyList<ProjectCampaign> Projects => field ??= [.. Creditings.Select(crediting => crediting.Project)];

    /// <summary>The sum over the project campaigns that have a figure. Null when there are some and none has.</summary>
    public double? ReductionTonnesCo2e
    {
        get
        {
            var reductions = Creditings.Select(crediting => crediting.Figures.ReductionTonnesCo2e).ToList();
            var isUndefined =
                (reductions.Count > 0 || !Methodology.EarnsCredits) && reductions.All(tonnes => tonnes is null);
            return isUndefined ? null : reductions.Sum();
        }
    }

    internal EnvelopeAssessment Limits { get; }

    internal IReadOnlyList<CampaignMonitoring> Monitorings { get; }

    internal CreditingTerms Terms { get; }

    internal ExpectedAcid ExpectedAcid => field ??= ExpectedAcid.Of(Operation);

    internal IReadOnlyList<CampaignCrediting> Creditings { get; }

    public ReportedYear Report(ReportingYear year) =>
        new(new PlantInputs(Plant, Operation.Readings, Tests), year, Methodology, Operation.Memo);

    public CampaignRun Run(string id) =>
        Operation.Campaigns.FirstOrDefault(run => run.Id == id)
        ?? throw NotFoundException.Campaign(Plant.Id, id, Operation.Campaigns.Select(run => run.Id));

    public BaselineCampaign? FindBaseline(string id) => Baselines.FirstOrDefault(baseline => baseline.Id == id);

    public ProjectCampaign? FindProject(string id) => FindCrediting(id)?.Project;

    /// <summary>A baseline campaign reports its factor at the normal campaign length.</summary>
    public BaselineFactor ReportedFactorOf(BaselineCampaign baseline) =>
        baseline.FactorAt(Envelope.NormalCampaignLengthTonnes);

    /// <summary>Whether it is the reference baseline, or one of the historic campaigns that set the envelope.</summary>
    internal bool IsFoundation(CampaignRun run) =>
        run == Terms.ReferenceRun || Limits.HistoricCampaigns.Contains(run.Id);

    /// <summary>A campaign rests on itself and every earlier one. A project also rests on a later reference.</summary>
    internal bool IsProvisional(CampaignRun run)
    {
        bool RestsOn(CampaignRun other) =>
            other.Start <= run.Start || (run.Kind == CampaignKind.Project && other == Terms.ReferenceRun);

        return Operation.Campaigns.Any(other => other.Campaign.Open && RestsOn(other));
    }

    internal CampaignMonitoring? FindMonitoring(string id) => Monitorings.FirstOrDefault(one => one.Run.Id == id);

    internal CampaignCrediting? FindCrediting(string id) =>
        Creditings.FirstOrDefault(one => one.Monitoring.Run.Id == id);

    private List<CampaignMonitoring> MonitorCampaigns()
    {
        var terms = new MonitoringTerms(Methodology, Envelope, Uncertainty?.Percent, Operation.ConstantChannels);
        var monitorings = new List<CampaignMonitoring>();
        foreach (var run in Operation.Campaigns.Where(run => run.Kind != CampaignKind.Historic))
        {
            var opening = monitorings.Count == 0 ? SubstitutedHours.None : monitorings[^1].Closing;
            monitorings.Add(new CampaignMonitoring(run, terms, Quality, opening));
        }

        return monitorings;
    }

    private List<CampaignCrediting> CreditProjects()
    {
        var creditings = new List<CampaignCrediting>();
        foreach (var monitoring in Monitorings.Where(one => one.Run.Kind == CampaignKind.Project))
        {
            var opening = creditings.Count == 0 ? Balance.Start : creditings[^1].Closing;
            creditings.Add(new CampaignCrediting(monitoring, Terms, opening));
        }

        return creditings;
    }
}
