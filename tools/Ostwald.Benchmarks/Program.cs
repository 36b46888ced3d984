using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Ostwald.Benchmarks;

[assembly: UnsupportedOSPlatform("windows")]

var benchmarks = new Dictionary<string, Func<Bench, Task>>
{
    ["calculate"] = CalculateSpeed.RunAsync,
    ["upload"] = UploadSpeed.RunAsync,
    ["audit"] = AuditSpeed.RunAsync,
    ["live"] = LiveLoad.RunAsync,
    ["hour"] = HourCost.RunAsync,
    ["idle"] = IdleCost.RunAsync,
    ["pages"] = PageSpeed.RunAsync,
};
if (args is not [var artifacts, .. var named] || !named.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"Usage: tools/benchmark [{string.Join('|', benchmarks.Keys)}]...");
    return 2;
}

var runtime = RuntimeInformation.FrameworkDescription;
Console.WriteLine($"{Environment.ProcessorCount} cores, {runtime}. All data is synthetic.");

var bench = new Bench(artifacts);
var chosen = named.Length > 0 ? named : [.. benchmarks.Keys];
foreach (var name in chosen)
{
    await benchmarks[name](bench);
}

return 0;
