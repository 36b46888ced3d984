using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting.Results;
using Ostwald.Plants;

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
    private readonly List<DiffCause> causes = [];
    private double reachedTonnes;

    private Attribution(PlantHistory history, string? campaign)
    {
        this.history = history;
        this.campaign = campaign;
    }

    /// <param name="campaign">Null for the whole plant.</param>
    public static Diff Between(PlantHistory history, DateTimeOffset from, DateTimeOffset to, string? campaign)
    {
        var attribution = new Attribution(history, campaign);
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
        var calculated = new Moment(entered, recorded?.Result.RulesVersion ?? RulesVersion.Current, FiguresAt(entered));
        if (recorded is null || InScope(recorded.Result.Campaigns).Any(figures => figures.Provisional))
        {
            return calculated;
        }

        // Final figures count from when they were recorded, which is a moment after the change that moved them.
        var isRecorded = TonnesOf(calculated.Campaigns) == TonnesOf(recorded.Result.Campaigns);
        return isRecorded
            ? calculated
            : calculated with
            {
                Inputs = recorded.Inputs,
                Campaigns = recorded.Result.Campaigns,
            };
    }

    private Diff Walk(Moment before, Moment after)
    {
        var startTonnes = TonnesOf(before.Campaigns);
        var endTonnes = TonnesOf(after.Campaigns);
        reachedTonnes = startTonnes ?? 0;

        var positions = StreamKinds.Entered.ToDictionary(kind => kind, before.Inputs.Of);
        StepTo(TonnesAt(positions), $"Today's rules, in place of version {before.RulesVersion}", []);

        var events = StreamKinds.Entered.SelectMany(kind => history.UpTo(after.Inputs.Of(kind)));
        var entries = ChangeLog.Of(events).Where(entry => entry.Position.Version > positions[KindOf(entry)].Version);
        foreach (var step in StepsOf([.. entries]))
        {
            foreach (var entry in step)
            {
                positions[KindOf(entry)] = entry.Position;
            }

            StepTo(TonnesAt(positions), SummaryOf(step), step);
        }

        StepTo(endTonnes ?? 0, $"Version {after.RulesVersion} of the rules, in place of today's", []);
        return new Diff(history.Plant, campaign, startTonnes, endTonnes, (endTonnes ?? 0) - (startTonnes ?? 0), causes);

        static string KindOf(HistoryEntry entry) => StreamKinds.KindOf(entry.Position.Stream);
    }

    // A change of rules has no entries, and is listed only if it moved the figure.
    private void StepTo(double tonnes, string summary, IReadOnlyList<HistoryEntry> entries)
    {
        if (entries.Count > 0 || tonnes != reachedTonnes)
        {
            causes.Add(new DiffCause(tonnes - reachedTonnes, summary, entries));
        }

        reachedTonnes = tonnes;
    }

    private IReadOnlyList<CampaignResult> FiguresAt(IReadOnlyList<Position> positions) =>
        history.InputsAt(positions)?.Calculate().CampaignResults() ?? [];

    private double TonnesAt(Dictionary<string, Position> positions) => TonnesOf(FiguresAt([.. positions.Values])) ?? 0;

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
