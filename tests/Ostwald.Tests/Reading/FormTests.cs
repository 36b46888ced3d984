namespace Ostwald.Tests.Reading;

public sealed class FormTests
{
    [Theory]
    [MemberData(nameof(Forms.Names), MemberType = typeof(Forms))]
    public async Task Each_form_gives_its_figures_once_any_question_is_answered(string name)
    {
        using var folder = Forms.Copy(name);
        string[] annual = ["annual", folder.Path, "--year", "2023"];
        if (Forms.SettingAskedBy(name) is { } setting)
        {
            await Command.Offline.RefusesAsync(annual, setting);
            Forms.Answer(folder, name);
        }

        Forms.AssertFigures(folder, await Command.Offline.JsonAsync(annual));
    }

    [Fact]
    public async Task A_row_that_is_over_a_day_ahead_is_refused_with_its_line()
    {
        using var folder = Forms.Copy("clean");
        File.AppendAllText(folder["readings/clean.csv"], "2080-01-01T00:00:00,700,78000,885\r\n");
        await Command.Offline.RefusesAsync(["calculate", folder.Path], "clean.csv", "line 62", "over a day ahead");
    }

    [Fact]
    public async Task A_log_without_a_strength_column_gets_a_note_and_one_with_an_empty_column_is_refused()
    {
        using var folder = Folder.Of("plain");
        folder.Write("production.csv", "date,tonnes\n2008-11-20,500\n");
        var findings = (await Command.Offline.JsonAsync("calculate", folder.Path))["findings"]!.AsArray();
        var note = findings.Single(finding => $"{finding!["code"]}" == "strength-assumed")!;
        Assert.Equal("note", $"{note["severity"]}");

        folder.Write("production.csv", "date,tonnes,concentrationPercent\n2008-11-20,500,\n");
        await Command.Offline.RefusesAsync(["calculate", folder.Path], "line 2", "there and empty");
        folder.Write("production.csv", "date,tonnes\n,kg\n2008-11-20,500000\n");
        await Command.Offline.RefusesAsync(["calculate", folder.Path], "production in kg");
    }

    [Fact]
    public async Task Inspect_marks_each_unit_that_it_guesses()
    {
        using var folder = new Folder();
        var file = folder.Write("a.csv", "time,N2O ppm,Stack flow,NH3 (lb/h)\n2023-01-01 00:00,1,2,3\n");
        var inspection = await Command.Offline.JsonAsync("inspect", file);

        Assert.Equal("ppm", $"{inspection["readings"]!["channels"]!["n2o"]!["unit"]}");
        Assert.Equal(["flow", "ammoniaFlow"], inspection["guessedUnits"]!.AsArray().Select(channel => $"{channel}"));
        Assert.Equal(
            2,
            (await Command.Offline.RunAsync("inspect", file)).Output.Split("The unit is a guess").Length - 1
        );
    }

    [Fact]
    public void One_row_repeated_without_end_is_refused_by_the_limit_on_an_hour()
    {
        var rows = string.Concat(Enumerable.Repeat("2023-01-01 00:00:00,1,2\n", 500_001));
        Assert.Contains(
            "at most 1,000,000 readings in one hour",
            Export.Refusal(Export.Usual, $"time,N2O,FLOW\n{rows}"),
            StringComparison.Ordinal
        );
    }
}
