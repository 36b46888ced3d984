using System.CommandLine;
using Ostwald.Contracts.Json;

namespace Ostwald.Cli.Commands;

/// <summary>A command that has examples, and prints one value: as text, or as JSON with <c>--json</c>.</summary>
internal sealed class Verb(string name, string description, params string[] examples) : Command(name, description)
{
    public static Option<bool> Json { get; } =
        new("--json") { Description = "Print only JSON on standard output.", Recursive = true };

    public IReadOnlyList<string> Examples { get; } = examples;

    public Verb Prints<T>(Func<ParseResult, T> produce, Action<T> show, Func<T, bool>? passes = null) =>
        PrintsAsync(parsed => Task.FromResult(produce(parsed)), show, passes);

    public Verb PrintsAsync<T>(Func<ParseResult, Task<T>> produce, Action<T> show, Func<T, bool>? passes = null) =>
        PrintsAsync(produce, (value, _) => show(value), passes);

    /// <summary>Sets what the command does.</summary>
    /// <param name="produce">Does the work.</param>
    /// <param name="show">Prints the value as text.</param>
    /// <param name="passes">For a command that checks something: false makes it exit with 1.</param>
    public Verb PrintsAsync<T>(
        Func<ParseResult, Task<T>> produce,
        Action<T, ParseResult> show,
        Func<T, bool>? passes = null
    )
    {
        SetAction(async parsed =>
        {
            var value = await produce(parsed);
            if (parsed.GetValue(Json))
            {
                await using var output = Console.OpenStandardOutput();
                output.Write(OstwaldJson.WriteIndented(value));
            }
            else
            {
                show(value, parsed);
            }

            return passes is null || passes(value) ? ExitCode.Success : ExitCode.CheckFailed;
        });
        return this;
    }
}
