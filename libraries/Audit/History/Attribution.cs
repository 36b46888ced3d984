using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting.Results;

namespace Ostwald.Audit.History;

/// <summary>Attributes a change in tonnes by recalculating after each change that was entered between two recorded results.</summary>
public static class Attribution
{
    /// <summary>Past this many, neighbouring changes are taken together.</summary>
    public const int MaxSteps = 60;

    public static Diff Between(PlantHistory history, DateTimeOffset from, DateTimeOffset to, string? campaign)
    {
        var (before, after) = (history.FindResult(from), history.ResultAsOf(to));
        if (campaign is not null && before?.Result.Campaigns.Any(known => known.Id == campaign) != true)
        {
            after.Result.Campaign(campaign);
        }

        double? TonnesOf(IEnumerable<CampaignResult>? campaigns) =>
            campaigns
                ?.OfType<ProjectResult>()
                .Where(project => (campaign ?? project.Id) == project.Id)
                .Select(project => project.ReductionTonnesCo2e)
                .OfType<double>()
                .ToList()
                is { Count: > 0 } known
                ? known.Sum()
                : null;
        var positions = StreamKinds
            .Entered.Select(kind => before?.Inputs.Of(kind) ?? Position.Start(StreamKinds.Name(kind, history.Plant)))
            .ToList();
        double Recalculated() => TonnesOf(history.InputsAt(positions)?.Calculate().CampaignResults()) ?? 0;

        var (start, end) = (TonnesOf(before?.Result.Campaigns), TonnesOf(after.Result.Campaigns));
        var (causes, reached) = (new List<DiffCause>(), start ?? 0);
        void Step(double tonnes, string summary, IReadOnlyList<HistoryEntry> entries)
        {
            causes.AddRange(
                entries.Count > 0 || tonnes != reached ? [new DiffCause(tonnes - reached, summary, entries)] : []
            );
            reached = tonnes;
        }

        Step(Recalculated(), $"Today's rules, in place of version {before?.Result.RulesVersion}", []);
        var entered = ChangeLog
            .Of(StreamKinds.Entered.SelectMany(kind => history.UpTo(after.Inputs.Of(kind))))
            .Where(entry => entry.Position.Version > positions.Of(StreamKinds.KindOf(entry.Position.Stream)).Version)
            .ToList();
        foreach (var entries in Steps(entered))
        {
            positions = positions.ConvertAll(position =>
                entries.LastOrDefault(entry => entry.Position.Stream == position.Stream)?.Position ?? position
            );
            Step(
                Recalculated(),
                entries is [var only]
                    ? string.Join("; ", only.Changes.Take(3))
                    : $"{entries.Length} changes, from '{string.Concat(entries[0].Changes.Take(1))}' on",
                entries
            );
        }

        Step(end ?? 0, $"Version {after.Result.RulesVersion} of the rules, in place of today's", []);
        return new Diff(history.Plant, campaign, start, end, (end ?? 0) - (start ?? 0), causes);
    }

    // When there are too many, routine data is taken in runs first, so that each correction keeps a step of its own.
    private static IEnumerable<HistoryEntry[]> Steps(List<HistoryEntry> entered)
    {
        var runs = new List<List<HistoryEntry>>();
        foreach (var entry in entered)
        {
            if (entered.Count <= MaxSteps || entry.Reason is not null || runs is not [.., [{ Reason: null }, ..]])
            {
                runs.Add([]);
            }

            runs[^1].Add(entry);
        }

        return runs.Chunk(Math.Max(1, (runs.Count + MaxSteps - 1) / MaxSteps))
            .Select(some => some.SelectMany(run => run).ToArray());
    }
}
