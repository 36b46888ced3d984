using System.Net;
using System.Net.Sockets;

namespace Ostwald.LocalSystem.Processes;

public static class Ports
{
    private static readonly HashSet<int> Given = [];

    /// <summary>From below the range that outgoing connections use, so that none takes it while its server is starting or restarting.</summary>
    public static int Next()
    {
        lock (Given)
        {
            return Enumerable
                .Range(0, 1000)
                .Select(_ => Random.Shared.Next(15_000, 32_000))
                .First(port => IsFree(port) && Given.Add(port));
        }
    }

    public static bool IsFree(int port)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            return true;
        }
        catch (Exception fault) when (fault is SocketException or ArgumentOutOfRangeException)
        {
            return false;
        }
    }

    public static async Task<bool> AnswersAsync(int port, CancellationToken cancel)
    {
        try
        {
            using var client = new TcpClient();
            await client.ConnectAsync(IPAddress.Loopback, port, cancel);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
