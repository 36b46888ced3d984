using System.Net;
using System.Net.Sockets;

namespace Ostwald.LocalSystem.Processes;

public static class Ports
{
    // Below the range that outgoing connections use, so that none takes a port while its server starts or restarts.
    private const int RangeStart = 15_000;
    private const int RangeEnd = 32_000;
    private const int MaxAttempts = 1000;

    private static readonly HashSet<int> Given = [];

    /// <summary>A free port that has not been given out before.</summary>
    public static int Next()
    {
        lock (Given)
        {
            for (var attempt = 0; attempt < MaxAttempts; attempt++)
            {
                var port = Random.Shared.Next(RangeStart, RangeEnd);
                if (!Given.Contains(port) && IsFree(port))
                {
                    Given.Add(port);
                    return port;
                }
            }
        }

        throw new InvalidOperationException($"No free port was found from {RangeStart} to {RangeEnd}.");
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
