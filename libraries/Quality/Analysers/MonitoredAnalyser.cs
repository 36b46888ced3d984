using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;
using Ostwald.Quality.Consequences;

namespace Ostwald.Quality.Analysers;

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

    /// <summary>The campaigns in which it served, each with only the operating hours of its tenure.</summary>
    public IReadOnlyList<(CampaignRun Run, IReadOnlyList<OperatingHour> Hours)> Campaigns =>
        field ??= Operation
            .Campaigns.Where(run => run.Kind != CampaignKind.Historic)
            .Select(run => (Run: run, Hours: HoursServedIn(run)))
            .Where(campaign => campaign.Hours.Count > 0)
            .ToList();

    public IEnumerable<OperatingHour> Hours => Campaigns.SelectMany(campaign => campaign.Hours);

    public string? CampaignAt(DateTimeOffset time) => Operation.Campaigns.FirstOrDefault(run => run.Holds(time))?.Id;

    private IReadOnlyList<OperatingHour> HoursServedIn(CampaignRun run)
    {
        var servedThroughout = Tenure.From is null && Tenure.To is null;
        return servedThroughout ? run.Hours : [.. run.Hours.Where(hour => Tenure.HoldsAt(hour.Start))];
    }
}
