using Ostwald.LocalSystem.Processes;

namespace Ostwald.Tests.Commands;

public sealed class HelpTests
{
    [Fact]
    public async Task The_list_of_commands_shows_no_default_values()
    {
        var help = await Command.Offline.RunAsync("--help");
        Assert.Equal(0, help.ExitCode);
        Assert.Contains("init <FOLDER>", help.Output, StringComparison.Ordinal);
        Assert.Contains("schema <cbam|plant|qa>", help.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("[default:", help.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("init", "ostwald init [<FOLDER>]", "[default: .]")]
    [InlineData("schema", "ostwald schema [<FILE>]", "[default: plant]")]
    public async Task A_commands_own_help_states_its_default(string command, string usage, string statedDefault)
    {
        var help = await Command.Offline.RunAsync(command, "--help");
        Assert.Contains(usage, help.Output, StringComparison.Ordinal);
        Assert.Contains(statedDefault, help.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Schema_with_no_argument_prints_that_of_the_plant()
    {
        var byDefault = await Command.Offline.JsonAsync("schema");
        Assert.Equal("plant.json", (string?)byDefault["title"]);
        Figures.Same(await Command.Offline.JsonAsync("schema", "plant"), byDefault);
    }

    [Fact]
    public async Task Init_with_no_argument_writes_into_the_working_folder()
    {
        using var folder = new Folder();
        string[] inFolder = ["sh", "-c", "cd \"$0\" && exec \"$@\"", folder.Path];
        await Programs.RunAsync([.. inFolder, .. Programs.Dotnet("Ostwald.Cli", "init")], null, Command.Cancel);
        Assert.True(File.Exists(folder["plant.json"]));
        Assert.True(Directory.Exists(folder["readings"]));
    }
}
