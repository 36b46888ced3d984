using System.CommandLine;
using Ostwald.Cli;
using Ostwald.Cli.Auditing;
using Ostwald.Cli.Calculating;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Loading;
using Ostwald.Cli.Managing;
using Ostwald.Cli.Quality;

StartupProfile.Use(args);
var root = new RootCommand(
    "Turns a nitric acid plant's stack readings into N2O emission reductions that anyone can reproduce."
)
{
    Init.Command(),
    Schema.Command(),
    Calculate.Command(),
    Compare.Command(),
    Explain.Command(),
    PeriodCommand.Command(),
    Annual.Command(),
    CbamCommand.Command(),
    Estimate.Command(),
    Qa.Command(),
    Schedule.Command(),
    Uncertainty.Command(),
    Inspect.Command(),
    Load.Command(),
    Push.Command(),
    Reread.Command(),
    Withdraw.Command(),
    Results.Command(),
    Review.Command(),
    Revoke.Command(),
    Credits.Command(),
    Archive.Command(),
    Keys.Command(),
    Replay.Command(),
    History.Command(),
    DiffCommand.Command(),
    Export.Command(),
    Verify.Command(),
    Audit.Command(),
    Status.Command(),
    Repair.RetryCommand(),
    Repair.RebuildCommand(),
};
root.Options.Add(Verb.Json);
return await CommandRunner.RunAsync(root, args);
