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
        var (given, judged) = (
            JsonNode.Parse(File.ReadAllText(file))!["tests"]!.AsArray(),
            (await Command.Offline.JsonAsync("qa", file))["tests"]!.AsArray()
        );
        Assert.Equal(count, judged.Count);
        foreach (var (test, result) in given.Zip(judged))
        {
            foreach (var (name, reported) in test!["reported"]!.AsObject())
            {
                // One in the last digit of a RATA, since some plants cut digits off (0.06256 as 0.062). They took t from a table, which is 2 in a million off.
                var pairs = reported is JsonArray levels
                    ? levels.Zip(result!["levels"]!.AsArray(), (level, own) => (level, own![name]))
                    : [(reported, result![name])];
                var rounding = name switch
                {
                    "errorPercentOfReference" => 0.05,
                    "relativeAccuracyPercent" => 0.01,
                    _ => 0.001,
                };
                Assert.All(pairs, pair =>
                    Assert.Equal(
                        (double)pair.Item1!,
                        (double)pair.Item2!,
                        rounding + 1e-9 + (name == "confidenceCoefficient" ? 2e-6 * (double)pair.Item1! : 0)
                    )
                );
            }
        }
    }

    [Fact]
    public async Task Runs_come_as_a_laboratorys_csv()
    {
        var rata = (
            await Command.Offline.JsonAsync(
                "qa",
                Repository.At("samples/rata-runs.csv"),
                "--type",
                "rata",
                "--full-scale",
                "500"
            )
        )["tests"]![0]!;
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
        var checks = (
            await Command.Offline.JsonAsync(
                "qa",
                folder["checks.xlsx"],
                "--type",
                "drift",
                "--full-scale",
                "500",
                "--time-zone",
                "Europe/Warsaw"
            )
        )["tests"]!.AsArray();
        Assert.Equal(
            [("2024-03-01T07:15:00+01:00", "withinTolerance"), ("2024-03-02T07:15:00+01:00", "needsCorrectiveAction")],
            checks.Select(check => ((string?)check!["time"], (string?)check["state"]))
        );
        Figures.Near(0.1, (double?)checks[1]!["span"]!["asLeftErrorPercent"]);
    }

    [Fact]
    public async Task A_data_file_outside_the_folder_is_not_read()
    {
        using var folder = new Folder();
        folder.Write("runs.csv", "reference,measured\n");
        await Command.Offline.RefusesAsync(
            [
                "qa",
                folder.Write(
                    "plant/qa.json",
                    """{"tests":[{"type":"rata","time":"2024-01-01","dataFile":"../runs.csv"}]}"""
                ),
            ],
            "outside"
        );
    }
}
