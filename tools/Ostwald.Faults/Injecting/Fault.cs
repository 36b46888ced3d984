using Ostwald.LocalSystem.Servers;

namespace Ostwald.Faults.Injecting;

internal enum FaultKind
{
    KillReplica,
    TerminateReplica,
    KillPostgres,
    KillBroker,
    WipeBroker,
    CutConnections,
    ReorderAndRepeat,
    BadMessage,
}

/// <summary>One fault to inject.</summary>
/// <param name="Kind">What happens.</param>
/// <param name="Target">The replica, program, server or queue that it happens to.</param>
/// <param name="Delay">From the start of the writes that it is to interrupt until it strikes.</param>
/// <param name="Duration">How long a server stays down, connections stay cut, or messages are held back.</param>
internal sealed record Fault(FaultKind Kind, string Target, TimeSpan Delay, TimeSpan Duration)
{
    private const int MaxDelayMilliseconds = 200;
    private const int MinDurationMilliseconds = 100;
    private const int MaxDurationMilliseconds = 2000;

    /// <summary>Endless shuffled rounds of 25 faults, so that a short run meets every kind too.</summary>
    public static IEnumerable<Fault> Schedule(int seed)
    {
        var random = new Random(seed);
        while (true)
        {
            var round = Round(random).ToArray();
            random.Shuffle(round);
            foreach (var (kind, target) in round)
            {
                var delay = TimeSpan.FromMilliseconds(random.Next(MaxDelayMilliseconds));
                var duration = TimeSpan.FromMilliseconds(random.Next(MinDurationMilliseconds, MaxDurationMilliseconds));
                yield return new Fault(kind, target, delay, duration);
            }
        }
    }

    private static IEnumerable<(FaultKind Kind, string Target)> Round(Random random)
    {
        foreach (var program in Cluster.ProgramNames)
        {
            yield return (FaultKind.KillReplica, AnyReplicaOf(program));
        }

        yield return (FaultKind.TerminateReplica, AnyReplicaOf(AnyOf(Cluster.ProgramNames)));
        yield return (FaultKind.KillPostgres, "postgres");
        yield return (FaultKind.KillBroker, "rabbitmq");
        yield return (FaultKind.WipeBroker, "rabbitmq");

        string[] cutTargets = ["postgres", "postgres", "rabbitmq", "rabbitmq", .. Cluster.ProgramNames];
        foreach (var target in cutTargets)
        {
            yield return (FaultKind.CutConnections, target);
        }

        foreach (var queue in Queues.All)
        {
            yield return (FaultKind.ReorderAndRepeat, queue);
        }

        yield return (FaultKind.BadMessage, AnyOf(Queues.All));

        string AnyOf(IReadOnlyList<string> names) => names[random.Next(names.Count)];
        string AnyReplicaOf(string program) => $"{program}-{random.Next(1, 3)}";
    }
}
