using System.Text.Json.Nodes;
using NJsonSchema;

namespace Ostwald.Tests.Commands;

public sealed class BadInputTests
{
    [Theory]
    [InlineData("\"mg/Nm3\"", "\"furlongs\"", "readings.channels.n2o.unit", "not a known unit")]
    [InlineData("Europe/Warsaw", "Europe/Atlantis", "timeZone", "not a known time zone")]
    [InlineData("am0034-v5", "am0034-v9", "methodology", "alberta-2009")]
    [InlineData("2008-12-09T06", "2008-12-01T06", "campaigns[5].start", "P1 and P2 overlap")]
    [InlineData("2008-12-09T06", "2008-13-09T06", "campaigns[5].start", "is not a time")]
    [InlineData("uncertaintyPercent", "uncertantyPercent", "uncertantyPercent", "no setting")]
    [InlineData("4.52", "\"4,52\"", "uncertaintyPercent", "Expected a number")]
    [InlineData("4.52", "4.5.2", "", "not valid JSON")]
    public async Task A_bad_setting_is_named_with_its_line(string good, string bad, string setting, string cause)
    {
        using var folder = Folder.Of("plain");
        var text = File.ReadAllText(folder["plant.json"]);
        folder.Write("plant.json", text.Replace(good, bad, StringComparison.Ordinal));
        var line = text.AsSpan(0, text.IndexOf(good, StringComparison.Ordinal)).Count('\n') + 1;
        await Command.Offline.RefusesAsync(
            ["calculate", folder.Path, "--json"],
            $"plant.json, line {line}, column ",
            setting,
            cause
        );
    }

    [Fact]
    public async Task An_unreadable_time_is_named_with_its_file_line_and_column()
    {
        using var folder = Folder
            .Of("plain")
            .EditRows("readings/P2.csv", (cells, row) => cells[0] = row == 40 ? "yesterday" : cells[0]);
        await Command.Offline.RefusesAsync(["calculate", folder.Path], "P2.csv, line 42, column 'time'", "'yesterday'");
    }

    [Fact]
    public async Task A_column_that_one_file_lacks_is_refused_and_not_taken_for_downtime()
    {
        using var folder = Folder.Of("plain");
        folder.Write(
            "readings/P2.csv",
            File.ReadAllText(folder["readings/P2.csv"]).Replace("STACK_FLOW", "STAK_FLOW", StringComparison.Ordinal)
        );
        await Command.Offline.RefusesAsync(["calculate", folder.Path], "P2.csv, line 1", "'STACK_FLOW'", "is missing");
    }

    [Fact]
    public async Task History_needs_no_stack_columns()
    {
        using var folder = Folder.Of("plain");
        folder.Write(
            "readings/H1.csv",
            File.ReadAllText(folder["readings/H1.csv"]).Replace("N2O,STACK_FLOW", "A,B", StringComparison.Ordinal)
        );
        Figures.Match(
            folder.Json("expected/am0034-v5.json"),
            await Command.Offline.JsonAsync("calculate", folder.Path)
        );
    }

    [Fact]
    public async Task Wet_and_dry_without_moisture_are_refused()
    {
        using var folder = Folder
            .Of("plain")
            .EditJson("plant.json", plant =>
            {
                var channels = plant["readings"]!["channels"]!;
                channels["n2o"]!["basis"] = "dry";
                channels["flow"]!["basis"] = "wet";
            });
        await Command.Offline.RefusesAsync(["calculate", folder.Path], "flow.basis", "moisture");
    }

    [Theory]
    [InlineData("calculate", "--nonsense")]
    [InlineData("calculate", "no-such-folder")]
    [InlineData("load", "no-such-folder")]
    public Task Bad_usage_exits_2(string command, string argument) =>
        Command.Offline.RefusesAsync([command, argument], "ostwald: ");

    [Fact]
    public async Task Init_writes_a_plant_that_calculates_and_fits_the_schema_and_never_overwrites()
    {
        using var folder = new Folder();
        await Command.Offline.JsonAsync("init", folder.Path);
        Assert.Null((await Command.Offline.JsonAsync("calculate", folder.Path))["reductionTonnesCo2e"]);
        var schema = await JsonSchema.FromJsonAsync(File.ReadAllText(folder["plant.schema.json"]), Command.Cancel);
        Assert.All(Directory.GetDirectories(Repository.At("tests/cases")).Append(folder.Path), plant =>
            Assert.Empty(schema.Validate(File.ReadAllText(Path.Combine(plant, "plant.json"))))
        );
        Assert.NotEmpty(schema.Validate("""{"id":"x"}"""));
        await Command.Offline.RefusesAsync(["init", folder.Path], "exists");
    }

    [Theory]
    [InlineData("plant")]
    [InlineData("qa")]
    public async Task The_published_schemas_are_current(string file) =>
        Figures.Same(
            JsonNode.Parse(File.ReadAllText(Repository.At($"contracts/schemas/{file}.schema.json"))),
            await Command.Offline.JsonAsync("schema", file)
        );

    [Theory]
    [InlineData("calculate", "63,722.8")]
    [InlineData("compare", "Moving average")]
    [InlineData("explain", "EF_BL = (1 − UNC/100)")]
    [InlineData("schedule", "OVERDUE")]
    public async Task Tables_show_users_text_as_text(string command, string expected)
    {
        using var folder = Folder.Of("plain").EditJson("plant.json", plant => plant["name"] = "[red]Works\u001b[2J");
        var outcome = await Command.Offline.RunAsync(command, folder.Path);
        Assert.Contains(expected, outcome.Output, StringComparison.Ordinal);
        Assert.DoesNotContain('\u001b', outcome.Output);
    }
}
