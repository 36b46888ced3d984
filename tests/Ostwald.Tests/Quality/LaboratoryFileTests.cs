using System.Text.Json.Nodes;
using ClosedXML.Excel;

namespace Ostwald.Tests.Quality;

public sealed class LaboratoryFileTests
{
    [Theory]
    [InlineData("rata", 38)]
    [InlineData("linearity", 50)]
    public async Task Real_tests_give_the_figures_that_their_plants_reported(string type, int count)
    {
        var file = Repository.Public($"qa/{type}.json");
        var given = JsonNode.Parse(File.ReadAllText(file))!["tests"]!.AsArray();
        var judged = (await Command.Offline.JsonAsync("qa", file))["tests"]!.AsArray();
        Assert.Equal(count, judged.Count);
        foreach (var (test, result) in given.Zip(judged))
        {
            foreach (var (name, reported) in test!["reported"]!.AsObject())
            {
                if (reported is JsonArray reportedByLevel)
                {
                    foreach (var (reportedAtLevel, level) in reportedByLevel.Zip(result!["levels"]!.AsArray()))
                    {
                        AgreesWithReported(name, (double)reportedAtLevel!, (double)level![name]!);
                    }
                }
                else
                {
                    AgreesWithReported(name, (double)reported!, (double)result![name]!);
                }
            }
        }
    }

    [Fact]
    public async Task Runs_come_as_a_laboratorys_csv()
    {
        var file = Repository.At("samples/rata-runs.csv");
        var judged = await Command.Offline.JsonAsync("qa", file, "--type", "rata", "--full-scale", "500");
        var rata = judged["tests"]![0]!;
        Figures.Near(25.1 / 9, (double)rata["meanDifference"]!);
        Assert.Equal(("pass", true), ((string?)rata["verdict"], (bool?)rata["runs"]![5]!["outlier"]));
    }

    [Fact]
    public async Task Daily_checks_come_as_a_workbook_and_a_failed_one_is_a_result()
    {
        using var folder = new Folder();
        using var workbook = new XLWorkbook();
        workbook.AddWorksheet("Cover").Cell("A1").Value = "Daily checks";
        workbook
            .AddWorksheet("Data")
            .Cell("B3")
            .InsertData(
                new object[][]
                {
                    [
                        "Date",
                        "Time",
                        "Zero reference",
                        "Zero as found",
                        "Span Reference",
                        "SPAN AS FOUND",
                        "Span as left",
                    ],
                    [new DateTime(2024, 3, 1), new TimeSpan(7, 15, 0), 0, 1.5, 400, 401, ""],
                    [new DateTime(2024, 3, 2), new TimeSpan(7, 15, 0), 0, 0.5, 400, 445, 400.5],
                }
            );
        workbook.SaveAs(folder["checks.xlsx"]);
        string[] options = ["--type", "drift", "--full-scale", "500", "--time-zone", "Europe/Warsaw"];
        var judged = await Command.Offline.JsonAsync(["qa", folder["checks.xlsx"], .. options]);
        var checks = judged["tests"]!.AsArray();
        Assert.Equal(
            [("2024-03-01T07:15:00+01:00", "withinTolerance"), ("2024-03-02T07:15:00+01:00", "needsCorrectiveAction")],
            checks.Select(check => ((string?)check!["time"], (string?)check["state"]))
        );
        Figures.Near(0.1, (double?)checks[1]!["span"]!["asLeftErrorPercent"]);
    }

    [Theory]
    [InlineData("../runs.csv")]
    [InlineData("linked.csv")]
    [InlineData("linked/runs.csv")]
    public async Task A_data_file_outside_the_folder_is_not_read(string dataFile)
    {
        using var folder = new Folder();
        folder.Write("runs.csv", "reference,measured\n");
        var file = folder.Write(
            "plant/qa.json",
            $$"""{"tests":[{"type":"rata","time":"2024-01-01","dataFile":"{{dataFile}}"}]}"""
        );
        File.CreateSymbolicLink(folder["plant/linked.csv"], "../runs.csv");
        Directory.CreateSymbolicLink(folder["plant/linked"], "..");
        await Command.Offline.RefusesAsync(["qa", file], "outside");
    }

    private static void AgreesWithReported(string name, double reported, double actual)
    {
        // A RATA may be off by one in its last digit, since some plants cut digits off (0.06256 as 0.062).
        var rounding = name switch
        {
            "errorPercentOfReference" => 0.05,
            "relativeAccuracyPercent" => 0.01,
            _ => 0.001,
        };

        // The plants took t from a table, which is off by 2 in a million.
        var tableError = name == "confidenceCoefficient" ? 2e-6 * reported : 0;
        Assert.Equal(reported, actual, rounding + 1e-9 + tableError);
    }
}
