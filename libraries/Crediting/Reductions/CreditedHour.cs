using Ostwald.Crediting.Monitoring;

namespace Ostwald.Crediting.Reductions;

/// <summary>An operating hour of a project campaign, with the limits on what it may earn.</summary>
/// <param name="WithinCapacityTonnes">
/// Its acid that fits the design capacity. Null outside the crediting period.
/// </param>
/// <param name="Cap">The lowest legal limit in force.</param>
public sealed record CreditedHour(MonitoredHour Hour, double? WithinCapacityTonnes, RegulatoryCap? Cap)
{
    /// <summary>Whether it lies before the first factor of a stated baseline.</summary>
    public bool LacksBaseline { get; init; }

    /// <summary>An hour that is unsubstituted, or lacks a baseline, uses up capacity and earns nothing.</summary>
    public double CreditedTonnes => Hour.Unsubstituted is null && !LacksBaseline ? WithinCapacityTonnes ?? 0 : 0;
}
