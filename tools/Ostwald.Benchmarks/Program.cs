using Ostwald.Benchmarks;

[assembly: System.Runtime.Versioning.UnsupportedOSPlatform("windows")]

var parts = new Dictionary<string, Func<Bench, Task>>
{
    ["calculate"] = CalculateSpeed.RunAsync,
    ["upload"] = UploadSpeed.RunAsync,
    ["audit"] = AuditSpeed.RunAsync,
    ["live"] = LiveLoad.RunAsync,
    ["hour"] = HourSpeed.RunAsync,
    ["pages"] = PageSpeed.RunAsync,
};
if (args is not [var artifacts, .. var chosen] || !chosen.All(parts.ContainsKey))
{
    Console.Error.WriteLine($"Usage: tools/benchmark [{string.Join('|', parts.Keys)}]...");
    return 2;
}

Console.WriteLine(
    $"{Environment.ProcessorCount} cores, {System.Runtime.InteropServices.RuntimeInformation.FrameworkDescription}. All data is synthetic."
);
foreach (var part in chosen.Length > 0 ? chosen : [.. parts.Keys])
{
    await parts[part](new Bench(artifacts));
}

return 0;
