using System.Collections.Concurrent;
using System.Diagnostics;

namespace Ostwald.Faults;

/// <summary>What a run counted, timed and found wrong.</summary>
internal sealed class Tally
{
    private readonly ConcurrentDictionary<string, long> counts = new();
    private readonly ConcurrentDictionary<string, double> seconds = new();
    private readonly ConcurrentQueue<string> problems = new();

    public bool Passed => problems.IsEmpty;

    public void Count(string what, long more = 1) => counts.AddOrUpdate(what, more, (_, soFar) => soFar + more);

    /// <summary>Notes the time since a <see cref="Stopwatch"/> timestamp, if it is the longest so far.</summary>
    public void KeepLongest(string what, long started)
    {
        var took = Stopwatch.GetElapsedTime(started).TotalSeconds;
        seconds.AddOrUpdate(what, took, (_, longest) => Math.Max(longest, took));
    }

    public void Fail(string problem) => problems.Enqueue(problem);

    public void Require(bool holds, string problem)
    {
        if (!holds)
        {
            Fail(problem);
        }
    }

    public void Print()
    {
        Console.WriteLine();
        foreach (var (what, count) in counts.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            Console.WriteLine($"{count, 8:N0}    {what}");
        }

        foreach (var (what, longest) in seconds.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            Console.WriteLine($"{longest, 8:F2} s  {what}");
        }

        foreach (var problem in problems.Distinct())
        {
            Console.WriteLine($"FAILED  {problem}");
        }
    }
}
