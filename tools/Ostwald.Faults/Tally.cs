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

    public void Longest(string what, long started)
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

    public void Print() =>
        Console.WriteLine(
            string.Join(
                '\n',
                (string[])
                    [
                        "",
                        .. counts
                            .OrderBy(count => count.Key, StringComparer.Ordinal)
                            .Select(count => $"{count.Value, 8:N0}    {count.Key}"),
                        .. seconds
                            .OrderBy(time => time.Key, StringComparer.Ordinal)
                            .Select(time => $"{time.Value, 8:F2} s  {time.Key}"),
                        .. problems.Distinct().Select(problem => $"FAILED  {problem}"),
                    ]
            )
        );
}
