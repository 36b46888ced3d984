using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Ostwald.Cli.Server;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Cli;

/// <summary>A command with examples, the shared <c>--json</c> flag, and the shared exit codes.</summary>
internal sealed class Verb(string name, string description, params string[] examples) : Command(name, description)
{
    public const int CheckFailed = 1;
    private const int BadInput = 2;
    private const int Unreachable = 3;

    private readonly string[] examples = examples;

    public static Option<bool> Json { get; } =
        new("--json") { Description = "Print only JSON on standard output.", Recursive = true };

    public static Argument<string> Folder() =>
        new("FOLDER") { Description = "A folder with plant.json and readings/." };

    public static Argument<string> Plant() => new("PLANT") { Description = "The plant's id." };

    public static Argument<string> Campaign() => new("CAMPAIGN") { Description = "The campaign's id." };

    public static Option<string?> Methodology() =>
        new("--methodology")
        {
            Description =
                "Calculate under another: am0034-v2, am0034-v3.4, am0034-v5, alberta-2008-draft or alberta-2009.",
            HelpName = "ID",
        };

    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        var parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        try
        {
            return parsed.Action is ParseErrorAction
                ? throw new BadInputException(
                    $"{string.Join(" ", parsed.Errors.Select(error => error.Message))} See 'ostwald {(parsed.CommandResult.Command is Verb verb ? $"{verb.Name} " : "")}--help'."
                )
                : await parsed.InvokeAsync(
                    new InvocationConfiguration
                    {
                        EnableDefaultExceptionHandler = false,
                        ProcessTerminationTimeout = null,
                    }
                );
        }
        catch (Exception fault)
            when (fault is BadInputException or IOException or UnauthorizedAccessException or UnreachableException)
        {
            await Console.Error.WriteLineAsync($"ostwald: {Quoted.Printable(fault.Message)}");
            return fault is UnreachableException or HttpIOException ? Unreachable : BadInput;
        }
    }

    public Verb Prints<T>(Func<ParseResult, T> produce, Action<T> show, Func<T, bool>? passes = null) =>
        PrintsAsync(parsed => Task.FromResult(produce(parsed)), show, passes);

    public Verb PrintsAsync<T>(Func<ParseResult, Task<T>> produce, Action<T> show, Func<T, bool>? passes = null)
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
                show(value);
            }

            return passes?.Invoke(value) == false ? CheckFailed : 0;
        });
        return this;
    }

    private sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            usual.Invoke(parseResult);
            var examples = (parseResult.CommandResult.Command as Verb)?.examples
                ?? ["init my-plant", "calculate my-plant", "explain my-plant P1", "load my-plant"];
            Console.WriteLine($"Examples:\n{string.Concat(examples.Select(example => $"  ostwald {example}\n"))}");
            Console.WriteLine(
                "Commands that use the system read OSTWALD_URL and OSTWALD_TOKEN.\nExit codes: 0 a result, findings included; 1 a check failed; 2 bad input; 3 the system cannot be reached."
            );
            return 0;
        }
    }
}
