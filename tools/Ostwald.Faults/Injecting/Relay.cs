using System.Net;
using System.Net.Sockets;

namespace Ostwald.Faults.Injecting;

/// <summary>
/// A load balancer on loopback, like a cluster's service: it passes each connection to the next replica that accepts
/// it. It can also cut every connection.
/// </summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener listener;
    private readonly int[] targetPorts;
    private CancellationTokenSource cut = new();

    public Relay(int port, params int[] targetPorts)
    {
        this.targetPorts = targetPorts;
        listener = new TcpListener(IPAddress.Loopback, port);
        listener.Start();
        _ = AcceptAsync();
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    /// <summary>Resets every connection, and every new one until <see cref="Restore"/>.</summary>
    public void Cut() => cut.Cancel();

    public void Restore() => cut = new CancellationTokenSource();

    public void Dispose()
    {
        Cut();
        listener.Dispose();
    }

    private static async Task ForwardAsync(Socket caller, int[] ports, CancellationToken cut)
    {
        await using var callerStream = new NetworkStream(caller, ownsSocket: true);
        caller.NoDelay = true;
        foreach (var port in ports)
        {
            using var target = new TcpClient(AddressFamily.InterNetwork) { NoDelay = true };
            var connecting = target.ConnectAsync(IPAddress.Loopback, port, cut).AsTask();
            await connecting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!target.Connected)
            {
                continue;
            }

            var targetStream = target.GetStream();
            var requests = callerStream.CopyToAsync(targetStream, cut);
            var responses = targetStream.CopyToAsync(callerStream, cut);
            var firstToEnd = await Task.WhenAny(requests, responses);
            if (firstToEnd.IsCompletedSuccessfully)
            {
                return;
            }

            break;
        }

        // No target accepted, or the connection broke or was cut. Closing with no time to linger sends a reset.
        caller.Close(timeout: 0);
    }

    private async Task AcceptAsync()
    {
        var turn = 0;
        while (true)
        {
            var caller = await listener.AcceptSocketAsync();
            int[] portsInTurn = [.. targetPorts[turn..], .. targetPorts[..turn]];
            _ = ForwardAsync(caller, portsInTurn, cut.Token);
            turn = (turn + 1) % targetPorts.Length;
        }
    }
}
