using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting.Results;

namespace Ostwald.Audit.History;

/// <summary>
/// Attributes a change in tonnes to its causes. It starts from the earlier of two recorded results, and recalculates
/// after each change that was entered between them.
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
        var before = history.FindResult(from);
        var after = history.ResultAsOf(to);
        if (campaign is not null && !HasCampaign(before, campaign) && !HasCampaign(after, campaign))
        {
            throw NotFoundException.Campaign(history.Plant, campaign, after.Result.Campaigns.Select(known => known.Id));
        }

        return new Attribution(history, campaign).Walk(before, after);
    }

    private static bool HasCampaign(RecordedResult? recorded, string campaign) =>
        recorded is not null && recorded.Result.Campaigns.Any(known => known.Id == campaign);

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

    private Diff Walk(RecordedResult? before, RecordedResult after)
    {
        var startTonnes = TonnesOf(before?.Result.Campaigns);
        var endTonnes = TonnesOf(after.Result.Campaigns);
        reachedTonnes = startTonnes ?? 0;

        var positions = StreamKinds.Entered.ToDictionary(
            kind => kind,
            kind => before?.Inputs.Of(kind) ?? Position.Start(StreamKinds.Name(kind, history.Plant))
        );
        StepTo(TonnesAt(positions), $"Today's rules, in place of version {before?.Result.RulesVersion}", []);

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

        StepTo(endTonnes ?? 0, $"Version {after.Result.RulesVersion} of the rules, in place of today's", []);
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

    private double TonnesAt(Dictionary<string, Position> positions)
    {
        var ledger = history.InputsAt([.. positions.Values])?.Calculate();
        return TonnesOf(ledger?.CampaignResults()) ?? 0;
    }

    private double? TonnesOf(IEnumerable<CampaignResult>? campaigns)
    {
        var tonnes = (campaigns ?? [])
            .OfType<ProjectResult>()
            .Where(project => campaign is null || project.Id == campaign)
            .Select(project => project.ReductionTonnesCo2e)
            .OfType<double>()
            .ToList();
        return tonnes.Count == 0 ? null : tonnes.Sum();
    }
}
