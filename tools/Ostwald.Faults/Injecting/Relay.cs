using System.Net;
using System.Net.Sockets;

namespace Ostwald.Faults.Injecting;

/// <summary>Passes each connection on loopback to the next replica that takes it, as a cluster's service does, and can cut them all.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener listener;
    private readonly int[] targets;
    private CancellationTokenSource line = new();

    public Relay(int port, params int[] targets)
    {
        (listener, this.targets) = (new TcpListener(IPAddress.Loopback, port), targets);
        listener.Start();
        _ = AcceptAsync();
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    /// <summary>Resets every connection, and every new one until <see cref="Mend"/>.</summary>
    public void Cut() => line.Cancel();

    public void Mend() => line = new CancellationTokenSource();

    public void Dispose()
    {
        Cut();
        listener.Dispose();
    }

    private static async Task PassAsync(Socket caller, int[] ports, CancellationToken cut)
    {
        await using var near = new NetworkStream(caller, ownsSocket: true);
        caller.NoDelay = true;
        foreach (var port in ports)
        {
            using var far = new TcpClient(AddressFamily.InterNetwork) { NoDelay = true };
            await far.ConnectAsync(IPAddress.Loopback, port, cut)
                .AsTask()
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (far.Connected)
            {
                var stream = far.GetStream();
                if (
                    (
                        await Task.WhenAny(near.CopyToAsync(stream, cut), stream.CopyToAsync(near, cut))
                    ).IsCompletedSuccessfully
                )
                {
                    return;
                }

                break;
            }
        }

        // With no time to linger, closing sends a reset.
        caller.Close(timeout: 0);
    }

    private async Task AcceptAsync()
    {
        for (var turn = 0; ; turn = (turn + 1) % targets.Length)
        {
            _ = PassAsync(await listener.AcceptSocketAsync(), [.. targets[turn..], .. targets[..turn]], line.Token);
        }
    }
}
