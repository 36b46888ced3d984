using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Ostwald.Cli.Commands;

/// <summary>The standard help, followed by the command's examples and the exit codes.</summary>
internal sealed class HelpWithExamples(HelpAction standardHelp) : SynchronousCommandLineAction
{
    private static readonly string[] RootExamples =
    [
        "init my-plant",
        "calculate my-plant",
        "explain my-plant P1",
        "load my-plant",
    ];

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        standardHelp.Invoke(parseResult);
        var examples = parseResult.CommandResult.Command is Verb verb ? verb.Examples : RootExamples;
        var exampleLines = string.Concat(examples.Select(example => $"  ostwald {example}\n"));
        Console.WriteLine($"Examples:\n{exampleLines}");
        Console.WriteLine(
            "Commands that use the system read OSTWALD_URL and OSTWALD_TOKEN.\n"
                + "Exit codes: 0 a result, findings included; 1 a check failed; 2 bad input; "
                + "3 the system cannot be reached."
        );
        return ExitCode.Success;
    }
}
