using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Ostwald.Cli.Server;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Cli.Commands;

/// <summary>Parses and runs a command line. An expected failure becomes one line of text and an exit code.</summary>
internal static class CommandRunner
{
    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);

        // An argument that starts with '@' is taken as it is, and not as a file of more arguments.
        var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, parsing);
        try
        {
            if (parsed.Action is ParseErrorAction)
            {
                throw UsageError(parsed);
            }

            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
            );
        }
        catch (Exception fault)
            when (fault is BadInputException or IOException or UnauthorizedAccessException or UnreachableException)
        {
            await Console.Error.WriteLineAsync($"ostwald: {Quoted.Printable(fault.Message)}");
            return fault is UnreachableException or HttpIOException ? ExitCode.Unreachable : ExitCode.BadInput;
        }
    }

    private static BadInputException UsageError(ParseResult parsed)
    {
        var errors = string.Join(" ", parsed.Errors.Select(error => error.Message));
        var command = parsed.CommandResult.Command is Verb verb ? $"ostwald {verb.Name}" : "ostwald";
        return new BadInputException($"{errors} See '{command} --help'.");
    }
}
