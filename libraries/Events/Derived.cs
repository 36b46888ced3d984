using System.Globalization;
using Ostwald.Contracts.Streams;

namespace Ostwald.Events;

/// <summary>When a stream that is calculated from others needs a new event.</summary>
public static class Derived
{
    /// <summary>It only moves forward: a replica with older copies, or with older rules during an upgrade, leaves it alone.</summary>
    public static bool IsDue(
        IReadOnlyList<Position> recorded,
        string recordedRules,
        IReadOnlyList<Position> inputs,
        string rules
    ) =>
        inputs.Covers(recorded)
        && Number(rules) >= Number(recordedRules)
        && (!recorded.SequenceEqual(inputs) || rules != recordedRules);

    /// <summary>Whether an upstream assessment was made from exactly the streams at hand. If not, a newer one is on its way.</summary>
    public static bool RestsOn(this IReadOnlyList<Position> inputs, params Position[] positions) =>
        positions.All(inputs.Contains);

    public static bool Covers(this IReadOnlyList<Position>? inputs, IEnumerable<Position> wanted) =>
        inputs is not null
        && wanted.All(position =>
            position.Version == 0
            || inputs.Any(input => input.Stream == position.Stream && input.Version >= position.Version)
        );

    private static int Number(string rules) => rules.Length == 0 ? 0 : int.Parse(rules, CultureInfo.InvariantCulture);
}
