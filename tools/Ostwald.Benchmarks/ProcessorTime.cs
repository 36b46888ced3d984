namespace Ostwald.Benchmarks;

/// <summary>The processor time that a system has used: its six programs, PostgreSQL and RabbitMQ. Linux only.</summary>
internal static class ProcessorTime
{
    private const double TicksPerSecond = 100;

    // In /proc/PID/stat, counted from the field after the name: utime, stime, cutime and cstime.
    private static readonly Range TimeFields = 11..15;

    public static async Task<double> SecondsAsync(Site site, Func<Task> work)
    {
        var before = SecondsSoFar(site);
        await work();
        return SecondsSoFar(site) - before;
    }

    private static double SecondsSoFar(Site site)
    {
        var processes = Directory.GetDirectories("/proc").Select(Read).OfType<Usage>().ToList();
        var byParent = processes.ToLookup(process => process.ParentId);
        var ids = site.Installation.Children.Select(child => child.ProcessId).ToHashSet();
        return processes.Where(process => ids.Contains(process.Id)).Sum(TicksWithDescendants) / TicksPerSecond;

        long TicksWithDescendants(Usage process) => process.Ticks + byParent[process.Id].Sum(TicksWithDescendants);
    }

    // Null for a folder that is not a process's, or whose process has just ended.
    private static Usage? Read(string folder)
    {
        if (!int.TryParse(Path.GetFileName(folder), out var id))
        {
            return null;
        }

        try
        {
            var stat = File.ReadAllText(Path.Combine(folder, "stat"));
            var fields = stat[(stat.LastIndexOf(')') + 2)..].Split(' ');
            return new Usage(id, ParentId: int.Parse(fields[1]), fields[TimeFields].Sum(long.Parse));
        }
        catch (IOException)
        {
            return null;
        }
    }

    private sealed record Usage(int Id, int ParentId, long Ticks);
}
