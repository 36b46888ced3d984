using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Issuing;

/// <summary>
/// Each statement's positive tonnes take the next serials of their plant and vintage, a restatement's too. They follow
/// from the order of the statements alone, so one that was signed without them has them all the same.
/// </summary>
public static class Serials
{
    /// <param name="earlier">Every statement of the plant that was signed before this one.</param>
    public static IReadOnlyList<SerialRange> Next(IEnumerable<Statement> earlier, Statement statement)
    {
        var ranges = new List<SerialRange>();
        foreach (var (vintage, tonnes) in statement.Vintages.Where(year => year.Value > 0))
        {
            var used = earlier.Sum(other => Math.Max(0, other.Vintages.GetValueOrDefault(vintage)));
            ranges.Add(new SerialRange(vintage, used + 1, used + tonnes));
        }

        return ranges;
    }

    public static long Tonnes(this SerialRange range) => range.Last - range.First + 1;

    /// <summary>How many serials two ranges have in common.</summary>
    internal static long Shared(this SerialRange range, SerialRange other) =>
        range.Vintage == other.Vintage
            ? Math.Max(0, Math.Min(range.Last, other.Last) - Math.Max(range.First, other.First) + 1)
            : 0;
}
