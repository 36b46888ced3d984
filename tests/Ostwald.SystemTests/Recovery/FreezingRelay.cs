using System.Net;
using System.Net.Sockets;

namespace Ostwald.SystemTests.Recovery;

/// <summary>Passes connections on to a server. Those that it freezes stay open, and pass nothing.</summary>
internal sealed class FreezingRelay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource disposed = new();
    private readonly Uri server;
    private CancellationTokenSource frozen = new();
    private int connections;

    public FreezingRelay(string serverUrl)
    {
        server = new Uri(serverUrl);
        listener.Start();
        var port = ((IPEndPoint)listener.LocalEndpoint).Port;
        Url = new UriBuilder(server) { Host = $"{IPAddress.Loopback}", Port = port }.Uri;
        _ = AcceptAsync();
    }

    public Uri Url { get; }

    public int Connections => Volatile.Read(ref connections);

    public void Freeze() => Interlocked.Exchange(ref frozen, new CancellationTokenSource()).Cancel();

    public void Dispose()
    {
        Freeze();
        disposed.Cancel();
        listener.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            var caller = await listener.AcceptTcpClientAsync();
            Interlocked.Increment(ref connections);
            _ = ForwardAsync(caller, frozen.Token);
        }
    }

    private async Task ForwardAsync(TcpClient caller, CancellationToken freeze)
    {
        using (caller)
        {
            using var target = new TcpClient();
            await target.ConnectAsync(server.Host, server.Port, freeze);
            _ = caller.GetStream().CopyToAsync(target.GetStream(), freeze);
            _ = target.GetStream().CopyToAsync(caller.GetStream(), freeze);
            await Task.Delay(Timeout.Infinite, disposed.Token);
        }
    }
}
