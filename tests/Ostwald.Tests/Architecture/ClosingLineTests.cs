using Ostwald.LocalSystem.Processes;

namespace Ostwald.Tests.Architecture;

/// <summary>The line with which tools/test ends.</summary>
public sealed class ClosingLineTests
{
    private const string Summary = "   Suite  Total: 20, Errors: 1, Failed: 2, Skipped: 3, Not Run: 4, Time: 5.6s\n";

    [Theory]
    [InlineData(1, "11 passed, 3 failed, 7 skipped")]
    [InlineData(2, "11 passed, 4 failed, 7 skipped")]
    public async Task A_test_that_did_not_run_has_not_passed_and_a_suite_that_died_has_failed(int suites, string line)
    {
        using var folder = new Folder();
        string[] command =
        [
            "awk",
            "-v",
            $"suites={suites}",
            "-f",
            Repository.At("tools/count-tests.awk"),
            folder.Write("log", Summary),
        ];

        Assert.Equal(line, (await Programs.RunAsync(command, null, Command.Cancel)).Trim());
    }
}
