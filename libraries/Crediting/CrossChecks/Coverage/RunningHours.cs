using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.CrossChecks.Coverage;

/// <summary>Hours in which the plant burnt ammonia and which no figure counts, with the N2O measured in them.</summary>
internal sealed record RunningHours(HourStarts Starts, double N2oTonnes)
{
    private const double RunningLoad = 0.5;
    private const double FullLoad = 0.9;

    // The hour on either side of twelve stops.
    private const int MostEdgesAtFullLoad = 24;

    /// <param name="hours">Consecutive clock hours.</param>
    /// <param name="counted">For each of them, whether a figure counts it.</param>
    public static RunningHours Among(IReadOnlyList<Hour> hours, bool[] counted, UsualFlows usual)
    {
        bool Runs(int index) => index >= 0 && index < hours.Count && usual.LoadOf(hours[index]) > RunningLoad;
        bool IsUncounted(int index) => index >= 0 && index < hours.Count && !counted[index] && Runs(index);

        // The temperature lags the ammonia, so the hour on either side of a start or a stop is let off.
        var inner = new List<Hour>();
        var edgesAtFullLoad = new List<Hour>();
        foreach (var index in Enumerable.Range(0, hours.Count).Where(IsUncounted))
        {
            if (IsUncounted(index - 1) && IsUncounted(index + 1))
            {
                inner.Add(hours[index]);
            }
            else if (Runs(index - 1) && Runs(index + 1) && usual.LoadOf(hours[index]) >= FullLoad)
            {
                edgesAtFullLoad.Add(hours[index]);
            }
        }

        // Many short stops through which the ammonia never fell were no stops.
        var running = edgesAtFullLoad.Count > MostEdgesAtFullLoad ? inner.Concat(edgesAtFullLoad) : inner;
        var inOrder = running.OrderBy(hour => hour.Start).ToList();
        var n2oTonnes = inOrder.Sum(hour => Gas.N2oTonnes(hour[Channel.N2o] ?? 0, hour[Channel.Flow] ?? 0));
        return new RunningHours(HourStarts.Of(inOrder.Select(hour => hour.Start)), n2oTonnes);
    }
}
