using Ostwald.Audit.History;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;

namespace Ostwald.Audit.Replaying;

/// <summary>
/// Which events a replay reads, and what it compares with. Final figures are recorded whenever they change. Provisional
/// ones move with every hour and are not, so the last recorded result may be months behind them.
/// </summary>
/// <param name="Expected">Null when there is nothing to compare with.</param>
/// <param name="LastRecorded">The latest result in the record at that time. What it pins is always checked.</param>
public sealed record ReplayBasis(
    ComparedWith ComparedWith,
    PlantResult? Expected,
    IReadOnlyList<Position> Inputs,
    DateTimeOffset Time,
    RecordedResult? LastRecorded
)
{
    /// <summary>
    /// A change of rules is always recorded, so the last result names those in force. Null before the first result.
    /// </summary>
    public string? RulesVersion => (Expected ?? LastRecorded?.Result)?.RulesVersion;

    public static ReplayBasis Of(RecordedResult recorded) =>
        new(ComparedWith.RecordedResult, recorded.Result, recorded.Inputs, recorded.Time, recorded);

    public static ReplayBasis AsOf(PlantHistory history, string campaign, DateTimeOffset time)
    {
        var recorded = history.FindResult(time);
        if (recorded is not null && IsFinal(recorded.Result, campaign))
        {
            return Of(recorded);
        }

        var entered = history.EnteredAt(time, recorded);
        if (recorded is not null && entered.All(recorded.Inputs.Contains))
        {
            return Of(recorded);
        }

        if (entered.Of(StreamKinds.Plant).Version == 0)
        {
            throw history.NoResultYet();
        }

        return new ReplayBasis(ComparedWith.Nothing, Expected: null, entered, history.TimeOf(entered), recorded);
    }

    /// <param name="present">The figures that the ledger serves, read before the history was.</param>
    public static ReplayBasis Now(PlantHistory history, string campaign, PlantResult present)
    {
        var recorded = history.FindResult(DateTimeOffset.MaxValue);
        var entered = StreamKinds.Entered.Select(present.Inputs!.Of).ToList();
        if (recorded is not null)
        {
            var isFinal = IsFinal(present, campaign) && IsFinal(recorded.Result, campaign);
            if (isFinal || entered.TrueForAll(recorded.Inputs.Contains))
            {
                return Of(recorded);
            }
        }

        return new ReplayBasis(ComparedWith.PresentFigures, present, entered, history.TimeOf(entered), recorded);
    }

    private static bool IsFinal(PlantResult result, string campaign) =>
        result.Campaigns.Any(figures => figures.Id == campaign && !figures.Provisional);
}
