using System.Globalization;
using Ostwald.Contracts.Streams;

namespace Ostwald.Events;

/// <summary>For streams that are calculated from other streams, and name the positions that they read.</summary>
public static class Derived
{
    /// <summary>
    /// Whether a new event is needed. A derived stream only moves forward, so a replica with older copies, or with
    /// older rules during an upgrade, leaves it alone.
    /// </summary>
    public static bool IsDue(
        IReadOnlyList<Position> recorded,
        string recordedRules,
        IReadOnlyList<Position> inputs,
        string rules
    )
    {
        var isSame = recorded.SequenceEqual(inputs) && rules == recordedRules;
        return !isSame && !IsBehind(recorded, recordedRules, inputs, rules);
    }

    /// <summary>Whether these inputs or these rules are older than what is recorded.</summary>
    public static bool IsBehind(
        IReadOnlyList<Position> recorded,
        string recordedRules,
        IReadOnlyList<Position> inputs,
        string rules
    ) => !inputs.Covers(recorded) || NumberOf(rules) < NumberOf(recordedRules);

    /// <summary>Whether exactly these positions were read.</summary>
    public static bool RestsOn(this IReadOnlyList<Position> inputs, params Position[] positions) =>
        positions.All(inputs.Contains);

    /// <summary>Whether each wanted position was read, or a later one of its stream.</summary>
    public static bool Covers(this IReadOnlyList<Position>? inputs, IEnumerable<Position> wanted) =>
        inputs is not null && wanted.All(position => position.Version == 0 || Reaches(inputs, position));

    private static bool Reaches(IReadOnlyList<Position> inputs, Position position) =>
        inputs.Any(input => input.Stream == position.Stream && input.Version >= position.Version);

    private static int NumberOf(string rules) => rules.Length == 0 ? 0 : int.Parse(rules, CultureInfo.InvariantCulture);
}
