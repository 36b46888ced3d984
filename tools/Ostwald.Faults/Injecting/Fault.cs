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

/// <summary><paramref name="After"/> counts from the writes that it is to meet. A cut, or messages held back, last for <paramref name="Lasts"/>.</summary>
internal sealed record Fault(FaultKind Kind, string Target, TimeSpan After, TimeSpan Lasts)
{
    /// <summary>Shuffled rounds of 25, so that a short run meets every kind too.</summary>
    public static IEnumerable<Fault> Schedule(int seed)
    {
        var random = new Random(seed);
        string Any(IReadOnlyList<string> names) => names[random.Next(names.Count)];
        string Replica(string program) => $"{program}-{random.Next(1, 3)}";
        while (true)
        {
            (FaultKind Kind, string Target)[] round =
            [
                .. Cluster.ProgramNames.Select(program => (FaultKind.KillReplica, Replica(program))),
                (FaultKind.TerminateReplica, Replica(Any(Cluster.ProgramNames))),
                (FaultKind.KillPostgres, "postgres"),
                (FaultKind.KillBroker, "rabbitmq"),
                (FaultKind.WipeBroker, "rabbitmq"),
                .. new[] { "postgres", "postgres", "rabbitmq", "rabbitmq" }
                    .Concat(Cluster.ProgramNames)
                    .Select(target => (FaultKind.CutConnections, target)),
                .. Queues.All.Select(queue => (FaultKind.ReorderAndRepeat, queue)),
                (FaultKind.BadMessage, Any(Queues.All)),
            ];
            random.Shuffle(round);
            foreach (var (kind, target) in round)
            {
                yield return new Fault(
                    kind,
                    target,
                    TimeSpan.FromMilliseconds(random.Next(200)),
                    TimeSpan.FromMilliseconds(random.Next(100, 2000))
                );
            }
        }
    }
}
