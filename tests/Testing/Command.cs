using System.Text.Json.Nodes;
using Ostwald.LocalSystem.Processes;

namespace Ostwald.Testing;

/// <summary>Runs the real <c>ostwald</c> command.</summary>
internal sealed class Command(IReadOnlyDictionary<string, string?> environment)
{
    public static Command Offline { get; } =
        new(new Dictionary<string, string?> { ["OSTWALD_URL"] = null, ["OSTWALD_TOKEN"] = null });

    public static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public Task<Outcome> RunAsync(params string[] arguments) => RunUntilAsync(arguments, Cancel);

    public Task<Outcome> RunUntilAsync(string[] arguments, CancellationToken stop) =>
        Programs.TryAsync(Programs.Dotnet("Ostwald.Cli", arguments), environment, stop);

    public Task<JsonNode> JsonAsync(params string[] arguments) => JsonAsync(0, arguments);

    public async Task<JsonNode> JsonAsync(int exitCode, params string[] arguments)
    {
        var outcome = await RunAsync([.. arguments, "--json"]);
        Assert.True(
            outcome.ExitCode == exitCode,
            $"ostwald {string.Join(' ', arguments)} exited with {outcome.ExitCode}: {outcome.Error}{outcome.Output}"
        );
        return JsonNode.Parse(outcome.Output)!;
    }

    /// <summary>
    /// Bad input: exit 2, nothing on standard output, and one line that has each of <paramref name="parts"/>.
    /// </summary>
    public async Task RefusesAsync(string[] arguments, params string[] parts)
    {
        var outcome = await RunAsync(arguments);
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Single(outcome.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        Assert.All(parts, part => Assert.Contains(part, outcome.Error, StringComparison.Ordinal));
    }
}
