using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Time;
using Ostwald.Quality.Consequences;
using Ostwald.Quality.Schedule;

namespace Ostwald.Quality.Analysers;

/// <summary>A baseline or project campaign, with the operating hours in which one analyser served.</summary>
public sealed record ServedCampaign(CampaignRun Run, HourStarts Hours);

/// <summary>An analyser with its tests, beside the baseline and project hours that it measured.</summary>
public sealed class MonitoredAnalyser(AnalyserTests tests, PlantOperation operation)
{
    public AnalyserTests Tests { get; } = tests;

    public PlantOperation Operation { get; } = operation;

    public Tenure Tenure => Tests.Tenure;

    public IReadOnlyList<TestResult> Results => Tests.Results;

    /// <summary>Only the main N2O and flow analysers must keep the schedule.</summary>
    public bool IsMain => Tenure.Channel is Channel.N2o or Channel.Flow;

    public DateTimeOffset? Certified => Certification.Of(Tests, Operation.Clock);

    public IReadOnlyList<OutOfControlPeriod> OutOfControlPeriods =>
        field ??= [.. OutOfControl.Of(Tests, Operation.Clock)];

    public IReadOnlyList<WeeklyRange> WeeklyRanges => field ??= RangeCheck.Of(this);

    /// <summary>The campaigns in which it served, in time order.</summary>
    public IReadOnlyList<ServedCampaign> Campaigns =>
        field ??= Operation
            .Campaigns.Where(run => run.Kind != CampaignKind.Historic)
            .Select(run => new ServedCampaign(run, run.Starts.Between(Tenure.From, Tenure.To)))
            .Where(campaign => campaign.Hours.Count() > 0)
            .ToList();

    public string? CampaignAt(DateTimeOffset time) => Operation.Campaigns.FirstOrDefault(run => run.Holds(time))?.Id;

    /// <summary>
    /// The tenure as far as it concerns one campaign: a replacement after its end is no change to it.
    /// </summary>
    public Tenure TenureIn(CampaignRun run) =>
        Tenure with
        {
            To = Tenure.To >= run.End ? null : Tenure.To,
            Analyser = null,
        };
}
