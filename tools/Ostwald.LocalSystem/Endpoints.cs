using Ostwald.LocalSystem.Processes;

namespace Ostwald.LocalSystem;

/// <summary>A program's two ports on loopback.</summary>
public sealed record Endpoints(int Http, int Grpc)
{
    public string HttpUrl => $"http://127.0.0.1:{Http}";

    public string GrpcUrl => $"http://127.0.0.1:{Grpc}";

    public static Endpoints OnFreePorts() => new(Ports.Next(), Ports.Next());
}
