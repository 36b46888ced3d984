using System.Collections.Concurrent;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Ostwald.LocalSystem.Processes;

namespace Ostwald.SystemTests.Deployment;

/// <summary>
/// Keeps what the programs export.
/// An export comes from one program, and protobuf holds ids and names as they are, so a search for bytes will do.
/// </summary>
internal sealed class OtlpReceiver : IDisposable
{
    private readonly HttpListener listener = new();
    private readonly ConcurrentQueue<(string Path, byte[] Body)> exports = new();

    public OtlpReceiver()
    {
        listener.Prefixes.Add(Url);
        listener.Start();
        _ = ReceiveAsync();
    }

    public string Url { get; } = $"http://127.0.0.1:{Ports.Next()}/";

    public bool HasTrace(string traceId, params string[] words) =>
        Of("traces")
            .Any(body =>
                body.AsSpan().IndexOf(Convert.FromHexString(traceId)) >= 0
                && words.All(word => body.AsSpan().IndexOf(Encoding.UTF8.GetBytes(word)) >= 0)
            );

    /// <summary>By its name in Prometheus, which writes underscores for dots, and adds the unit and the kind.</summary>
    public bool HasMetric(string name)
    {
        var withoutSuffixes = Regex.Replace(name, "(_seconds)?(_total|_count|_bucket)?$", "");
        var texts = Of("metrics").Select(body => Encoding.Latin1.GetString(body).Replace('.', '_'));
        return texts.Any(text => text.Contains(withoutSuffixes, StringComparison.Ordinal));
    }

    public void Dispose() => listener.Close();

    private IEnumerable<byte[]> Of(string signal) =>
        exports.Where(export => export.Path == $"/v1/{signal}").Select(export => export.Body);

    private async Task ReceiveAsync()
    {
        while (true)
        {
            var context = await listener.GetContextAsync();
            using var body = new MemoryStream();
            await context.Request.InputStream.CopyToAsync(body);
            exports.Enqueue((context.Request.Url!.AbsolutePath, body.ToArray()));
            context.Response.Close();
        }
    }
}
