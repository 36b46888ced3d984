using System.CommandLine;
using Ostwald.LocalSystem;

const int PreferredPort = 8080;
const int BadUsageExitCode = 2;

var data = new Option<string>("--data")
{
    Description = "Where all state is kept.",
    DefaultValueFactory = _ => ".ostwald",
    HelpName = "DIR",
};
var port = new Option<int?>("--port")
{
    Description = $"The gateway's port. The default is {PreferredPort}, or a free one if that is taken.",
    HelpName = "N",
};
var empty = new Option<bool>("--empty") { Description = "Load no demonstration plants." };
var check = new Option<bool>("--check") { Description = "Stop once the results are printed." };
var root = new RootCommand("Starts Ostwald on loopback, with its own PostgreSQL and RabbitMQ.")
{
    data,
    port,
    empty,
    check,
};
root.SetAction(parsed =>
{
    var options = new InstallationOptions(Path.GetFullPath(parsed.GetRequiredValue(data)))
    {
        GatewayPort = parsed.GetValue(port),
        PreferredPort = PreferredPort,
    };
    return RunCommand.RunAsync(options, parsed.GetValue(empty), parsed.GetValue(check));
});

var command = root.Parse(args);
var exitCode = await command.InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
return command.Errors.Count > 0 ? BadUsageExitCode : exitCode;
