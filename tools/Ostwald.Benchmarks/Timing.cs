using System.Diagnostics;

namespace Ostwald.Benchmarks;

internal static class Timing
{
    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        var started = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    /// <summary>The median, after one more round to warm up.</summary>
    public static async Task<double> MedianSecondsAsync(int rounds, Func<Task> work)
    {
        var medians = await MedianSecondsOfEachAsync(rounds, work);
        return medians[0];
    }

    /// <summary>
    /// The median of each, after one more round to warm up. They take turns, so that a busy spell slows them alike.
    /// </summary>
    public static async Task<double[]> MedianSecondsOfEachAsync(int rounds, params Func<Task>[] works)
    {
        var times = Array.ConvertAll(works, _ => new List<double>());
        for (var round = 0; round <= rounds; round++)
        {
            foreach (var (index, work) in works.Index())
            {
                times[index].Add(await SecondsAsync(work));
            }
        }

        return Array.ConvertAll(times, seconds => Percentile(seconds.Skip(1), 50));
    }

    /// <summary>By the nearest-rank method.</summary>
    public static double Percentile(IEnumerable<double> values, int percent)
    {
        var sorted = values.Order().ToList();
        var rank = (int)Math.Ceiling(sorted.Count * percent / 100.0);
        return sorted[rank - 1];
    }
}
