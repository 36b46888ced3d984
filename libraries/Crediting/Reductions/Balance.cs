namespace Ostwald.Crediting.Reductions;

/// <summary>All that one project campaign's crediting hands on to the next.</summary>
/// <param name="Factors">The raised factor of each campaign so far, for the minimum and the moving average.</param>
internal sealed record Balance(IReadOnlyList<double> Factors, CapacityUsed Capacity)
{
    public static Balance Start { get; } = new(Factors: [], Capacity: default);
}
