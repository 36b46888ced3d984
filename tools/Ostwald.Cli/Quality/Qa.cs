using System.CommandLine;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;
using Ostwald.Quality.Intake;

namespace Ostwald.Cli.Quality;

internal static class Qa
{
    public static Command Command()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "A qa.json, or with --type a laboratory's CSV or xlsx.",
        };
        var type = new Option<string?>("--type")
        {
            Description = "For a table: rata, linearity, gasAudit, drift, stratification, qal2, ast or qal3.",
        };
        var zone = new Option<string?>("--time-zone")
        {
            Description = "For times without an offset. The default is that of a plant.json beside the file, or UTC.",
        };
        var fullScale = new Option<double?>("--full-scale")
        {
            Description = "The analyser's full scale, for tests that state none.",
        };
        var limit = new Option<double?>("--limit-value")
        {
            Description = "For a table of QAL2 or AST pairs: the emission limit value.",
        };
        var (zero, span) = (
            new Option<double?>("--zero-sd") { Description = "For a table of QAL3 checks: s_AMS at zero." },
            new Option<double?>("--span-sd") { Description = "And at span." }
        );
        return new Verb(
            "qa",
            "Judge analyser tests. A failed test is a result, so it exits 0.",
            "qa samples/qa.json",
            "qa samples/rata-runs.csv --type rata --full-scale 500"
        )
        {
            file,
            type,
            zone,
            fullScale,
            limit,
            zero,
            span,
        }.Prints(
            parsed =>
            {
                var path = LocalFiles.Input(parsed.GetRequiredValue(file)).Name;
                var plant = Path.Combine(Path.GetDirectoryName(path) ?? "", "plant.json");
                var clock = PlantClock.For(
                    parsed.GetValue(zone) ?? (File.Exists(plant) ? PlantFolder.ReadPlant(plant).TimeZone : "UTC"),
                    "--time-zone"
                );
                BadInputException.Unless(
                    double.IsFinite(parsed.GetValue(fullScale) ?? 0),
                    "--full-scale",
                    "The full scale must be a number."
                );
                TestResults Judge(QualityFile stated)
                {
                    var complete = PlantFolder.Complete(
                        stated with
                        {
                            FullScale = stated.FullScale ?? parsed.GetValue(fullScale),
                        },
                        path,
                        clock
                    );
                    return new TestResults(new TestLog(complete.Analysers, complete.Tests, clock).Results);
                }

                if (parsed.GetValue(type) is { } kind)
                {
                    var time = kind is "drift" or "qal3"
                        ? null
                        : $"{File.GetLastWriteTimeUtc(path):yyyy-MM-dd'T'HH:mm:ss'Z'}";
                    return OfTable(path, () =>
                        Judge(
                            new TableTest(
                                kind,
                                time,
                                LimitValue: parsed.GetValue(limit),
                                ZeroStandardDeviation: parsed.GetValue(zero),
                                SpanStandardDeviation: parsed.GetValue(span)
                            ).For(Path.GetFileName(path), Path.GetFileName(path))
                        )
                    );
                }

                return Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".tsv" or ".xlsx" or ".xls"
                    ? throw new BadInputException(
                        "Say what kind of test this table holds, with --type.",
                        new Place(path)
                    )
                    : LocalFiles.ReadJson<QualityFile, TestResults>(path, Judge);
            },
            Print
        );
    }

    private static TestResults OfTable(string path, Func<TestResults> judge)
    {
        try
        {
            return judge();
        }
        catch (BadInputException refusal) when (refusal.Place.File is null)
        {
            throw new BadInputException(refusal.Cause, new Place(path));
        }
    }

    private static void Print(TestResults results)
    {
        foreach (var test in results.Tests)
        {
            Show.Line(
                $"{(test.Verdict is null ? "–" : Show.Name(test.Verdict).ToUpperInvariant()), -4}  {test.Id}  ({QualityIntake.TypeOf(test.Test!)}, {Show.Name(test.Channel)}, {Show.Time(test.Time)})"
            );
            IEnumerable<string> lines =
            [
                .. Statistics(test),
                .. test.Criteria.Select(one =>
                    $"{one.Name}: {one.Value:G5}, limit {one.Limit:G5}{(one.Met ? "" : "  NOT MET")}"
                ),
                .. test.Remarks,
            ];
            lines.ToList().ForEach(line => Show.Line($"      {line}"));
        }

        Show.Heading(
            $"{results.Tests.Count(test => test.Verdict == Verdict.Pass)} passed, {results.Tests.Count(test => test.Verdict == Verdict.Fail)} failed, {results.Tests.Count(test => test.Verdict is null)} without a verdict"
        );
    }

    private static IEnumerable<string> Statistics(TestResult test) =>
        test switch
        {
            CalibrationResult stated => [$"{stated.Slope:G6} × mean + {stated.Intercept:G6}"],
            DriftResult drift =>
            [
                $"zero {drift.Zero?.Difference:+0.###;-0.###;0}, span {drift.Span?.Difference:+0.###;-0.###;0}: {Show.Name(drift.State)}",
            ],
            LinearityResult linearity => linearity.Levels.Select(level =>
                $"reference {level.MeanReference:G6}, measured {level.MeanMeasured:G6}, error {Show.Number(level.ErrorPercentOfReference, 2)}% of the reference"
            ),
            RataResult rata =>
            [
                .. rata.Runs.Select(
                    (run, index) =>
                        $"run {index + 1, 2}: reference {run.Reference:G8}, measured {run.Measured:G8}, d {run.Difference:G6}{(run.Used ? "" : ", rejected")}"
                ),
                $"mean reference {rata.MeanReference:G8}, mean d {rata.MeanDifference:G6}, s_d {rata.StandardDeviation:G6}, cc {rata.ConfidenceCoefficient:G6}, RA {Show.Number(rata.RelativeAccuracyPercent, 2)}%, bias {(rata.BiasPresent ? "present" : "absent")}",
            ],
            Qal2Result qal2 =>
            [
                $"{qal2.Slope:G6} × signal + {qal2.Intercept:G6} ({Show.Name(qal2.Method)}), valid from 0 to {qal2.ValidUpTo:G6}",
            ],
            BudgetResult budget =>
            [
                $"combined {budget.Uncertainty.FactorCombinedPercent ?? budget.Uncertainty.CombinedPercent:N2}%, expanded {budget.Uncertainty.FactorExpandedPercent ?? budget.Uncertainty.ExpandedPercent:N2}%",
            ],
            _ => [],
        };
}
