using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting.Results;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Audit.History;

/// <summary>
/// Attributes a change in tonnes to its causes. It starts from the figures at the earlier of two times, and
/// recalculates after each change that was entered between them. Open campaigns count the hours stored by each time.
/// </summary>
public sealed class Attribution
{
    /// <summary>Past this many, neighbouring changes are taken together.</summary>
    public const int MaxSteps = 60;

    private const int ChangesInSummary = 3;

    private readonly PlantHistory history;
    private readonly string? campaign;
    private readonly RulesCatalogue rules;
    private readonly List<DiffCause> causes = [];
    private double reachedTonnes;

    private Attribution(PlantHistory history, string? campaign, RulesCatalogue rules)
    {
        this.history = history;
        this.campaign = campaign;
        this.rules = rules;
    }

    /// <param name="campaign">Null for the whole plant.</param>
    /// <param name="rules">By default, those of this release.</param>
    public static Diff Between(
        PlantHistory history,
        DateTimeOffset from,
        DateTimeOffset to,
        string? campaign,
        RulesCatalogue? rules = null
    )
    {
        var attribution = new Attribution(history, campaign, rules ?? RulesCatalogue.Released);
        var before = attribution.At(from);
        var after = attribution.At(to);
        if (after.Inputs.Of(StreamKinds.Plant).Version == 0)
        {
            throw history.NoResultYet();
        }

        if (campaign is not null && !before.Campaigns.Concat(after.Campaigns).Any(known => known.Id == campaign))
        {
            throw NotFoundException.Campaign(history.Plant, campaign, after.Campaigns.Select(known => known.Id));
        }

        return attribution.Walk(before, after);
    }

    private static string SummaryOf(HistoryEntry[] step) =>
        step is [var only]
            ? string.Join("; ", only.Changes.Take(ChangesInSummary))
            : $"{step.Length} changes, from '{step[0].Changes.ElementAtOrDefault(0)}' on";

    private static IEnumerable<HistoryEntry[]> StepsOf(List<HistoryEntry> entries)
    {
        if (entries.Count <= MaxSteps)
        {
            return entries.Chunk(1);
        }

        // Routine data has no reason. It is joined into runs first, so that each correction keeps a step of its own.
        var runs = new List<List<HistoryEntry>>();
        foreach (var entry in entries)
        {
            var continuesRoutine = entry.Reason is null && runs.Count > 0 && runs[^1][0].Reason is null;
            if (!continuesRoutine)
            {
                runs.Add([]);
            }

            runs[^1].Add(entry);
        }

        var runsPerStep = (int)Math.Ceiling((double)runs.Count / MaxSteps);
        return runs.Chunk(runsPerStep).Select(some => some.SelectMany(run => run).ToArray());
    }

    private Moment At(DateTimeOffset time)
    {
        var recorded = history.FindResult(time);
        var entered = history.EnteredAt(time, recorded);
        var rulesVersion = recorded?.Result.RulesVersion ?? rules.Current;
        var calculated = new Moment(entered, rulesVersion, FiguresAt(entered, rulesVersion));
        if (recorded is null || InScope(recorded.Result.Campaigns).Any(figures => figures.Provisional))
        {
            return calculated;
        }

        // Final figures count from when they were recorded, which is a moment after the change that moved them.
        var isRecorded = TonnesOf(calculated.Campaigns) == TonnesOf(recorded.Result.Campaigns);
        return isRecorded ? calculated : new Moment(recorded.Inputs, rulesVersion, recorded.Result.Campaigns);
    }

    // A change of rules is taken first, so that every other cause is valued under the later rules.
    private Diff Walk(Moment before, Moment after)
    {
        const string Unexplained = "The recorded figure is not what its events give. Run 'ostwald replay'.";
        var startTonnes = TonnesOf(before.Campaigns);
        var endTonnes = TonnesOf(after.Campaigns);
        reachedTonnes = startTonnes ?? 0;

        var positions = StreamKinds.Entered.ToDictionary(kind => kind, before.Inputs.Of);
        StepTo(TonnesUnder(before.RulesVersion), Unexplained, []);
        if (before.RulesVersion != after.RulesVersion)
        {
            var upgrade = $"Version {after.RulesVersion} of the rules, in place of version {before.RulesVersion}";
            StepTo(TonnesUnder(after.RulesVersion), upgrade, []);
        }

        var streams = StreamKinds.Entered.Select(kind => history.UpTo(after.Inputs.Of(kind)));
        var entries = ChangeLog.Of(streams).Where(entry => entry.Position.Version > positions[KindOf(entry)].Version);
        var steps = StepsOf([.. entries]).ToList();
        var clocks = new ClockChanges(history);
        var taken = new List<HistoryEntry>();
        foreach (var step in steps)
        {
            foreach (var entry in step)
            {
                positions[KindOf(entry)] = entry.Position;
            }

            taken.AddRange(step);
            if (step == steps[^1] || !clocks.IsHalfDone([.. positions.Values]))
            {
                var summary = SummaryOf(taken.Count == step.Length ? step : step[^1..]);
                StepTo(TonnesUnder(after.RulesVersion), summary, [.. taken]);
                taken.Clear();
            }
        }

        StepTo(endTonnes ?? 0, Unexplained, []);
        return new Diff(history.Plant, campaign, startTonnes, endTonnes, (endTonnes ?? 0) - (startTonnes ?? 0), causes)
        {
            UnderTodaysRules = UnderTodaysRules(after),
        };

        double TonnesUnder(string rulesVersion) => TonnesOf(FiguresAt([.. positions.Values], rulesVersion)) ?? 0;

        static string KindOf(HistoryEntry entry) => StreamKinds.KindOf(entry.Position.Stream);
    }

    // A step that has no entries is listed only if it moved the figure.
    private void StepTo(double tonnes, string summary, IReadOnlyList<HistoryEntry> entries)
    {
        if (entries.Count > 0 || tonnes != reachedTonnes)
        {
            causes.Add(new DiffCause(tonnes - reachedTonnes, summary, entries));
        }

        reachedTonnes = tonnes;
    }

    private TodaysTonnes? UnderTodaysRules(Moment moment) =>
        moment.RulesVersion == rules.Current
            ? null
            : new TodaysTonnes(rules.Current, TonnesOf(FiguresAt(moment.Inputs, rules.Current)));

    private IReadOnlyList<CampaignResult> FiguresAt(IReadOnlyList<Position> positions, string rulesVersion)
    {
        if (history.InputsAt(positions) is not { } inputs)
        {
            return [];
        }

        return inputs.Calculate(rules.Select(inputs.Plant.Methodology, rulesVersion)).CampaignResults();
    }

    private IEnumerable<CampaignResult> InScope(IEnumerable<CampaignResult> campaigns) =>
        campaigns.Where(figures => campaign is null || figures.Id == campaign);

    private double? TonnesOf(IEnumerable<CampaignResult> campaigns)
    {
        var tonnes = InScope(campaigns)
            .OfType<ProjectResult>()
            .Select(project => project.ReductionTonnesCo2e)
            .OfType<double>()
            .ToList();
        return tonnes.Count == 0 ? null : tonnes.Sum();
    }

    /// <summary>The figures at one end of a diff, and what they follow from.</summary>
    private sealed record Moment(
        IReadOnlyList<Position> Inputs,
        string RulesVersion,
        IReadOnlyList<CampaignResult> Campaigns
    );
}
