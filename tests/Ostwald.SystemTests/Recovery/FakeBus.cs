using System.Reflection;
using MassTransit;

namespace Ostwald.SystemTests.Recovery;

/// <summary>A bus that reports the health that it is given.</summary>
public class FakeBus : DispatchProxy
{
    public bool IsHealthy { get; set; } = true;

    public IBusControl Control => (IBusControl)this;

    public static FakeBus Create() => (FakeBus)Create<IBusControl, FakeBus>();

    protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) =>
        targetMethod!.Name switch
        {
            nameof(IBusControl.CheckHealth) when IsHealthy => BusHealthResult.Healthy(
                "",
                new Dictionary<string, EndpointHealthResult>()
            ),
            nameof(IBusControl.CheckHealth) => BusHealthResult.Unhealthy(
                "",
                new TimeoutException(),
                new Dictionary<string, EndpointHealthResult>()
            ),
            _ => throw new NotSupportedException(targetMethod.Name),
        };
}
