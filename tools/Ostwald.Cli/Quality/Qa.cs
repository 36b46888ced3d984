using System.CommandLine;
using Ostwald.Cli.Commands;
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
    private static readonly Argument<string> FileArgument = new("FILE")
    {
        Description = "A qa.json, or with --type a laboratory's CSV or xlsx.",
    };

    private static readonly Option<string?> TypeOption = new("--type")
    {
        Description = "For a table: rata, linearity, gasAudit, drift, stratification, qal2, ast or qal3.",
    };

    private static readonly Option<string?> TimeZoneOption = new("--time-zone")
    {
        Description = "For times without an offset. The default is that of a plant.json beside the file, or UTC.",
    };

    private static readonly Option<double?> FullScaleOption = new("--full-scale")
    {
        Description = "The analyser's full scale, for tests that state none.",
    };

    private static readonly Option<double?> LimitValueOption = new("--limit-value")
    {
        Description = "For a table of QAL2 or AST pairs: the emission limit value.",
    };

    private static readonly Option<double?> ZeroDeviationOption = new("--zero-sd")
    {
        Description = "For a table of QAL3 checks: s_AMS at zero.",
    };

    private static readonly Option<double?> SpanDeviationOption = new("--span-sd") { Description = "And at span." };

    public static Command Command()
    {
        var verb = new Verb(
            "qa",
            "Judge analyser tests. A failed test is a result, so it exits 0.",
            "qa samples/qa.json",
            "qa samples/rata-runs.csv --type rata --full-scale 500"
        )
        {
            FileArgument,
            TypeOption,
            TimeZoneOption,
            FullScaleOption,
            LimitValueOption,
            ZeroDeviationOption,
            SpanDeviationOption,
        };
        return verb.Prints(Run, TestResultsView.Print);
    }

    private static TestResults Run(ParseResult parsed)
    {
        var file = parsed.GetRequiredValue(FileArgument);
        LocalFiles.RequireFile(file);
        var clock = PlantClock.For(parsed.GetValue(TimeZoneOption) ?? DefaultTimeZone(file), "--time-zone");
        var fullScale = parsed.GetValue(FullScaleOption);
        BadInputException.Unless(double.IsFinite(fullScale ?? 0), "--full-scale", "The full scale must be a number.");

        if (parsed.GetValue(TypeOption) is { } type)
        {
            try
            {
                return Judge(TestsOfTable(file, type, parsed), file, clock, fullScale);
            }
            catch (BadInputException refusal) when (refusal.Place.File is null)
            {
                throw new BadInputException(refusal.Cause, new Place(file));
            }
        }

        if (Path.GetExtension(file).ToLowerInvariant() is ".csv" or ".tsv" or ".xlsx" or ".xls")
        {
            throw new BadInputException("Say what kind of test this table holds, with --type.", new Place(file));
        }

        return LocalFiles.ReadJson<QualityFile, TestResults>(file, stated => Judge(stated, file, clock, fullScale));
    }

    private static string DefaultTimeZone(string file)
    {
        var settingsFile = Path.Combine(Path.GetDirectoryName(file) ?? "", "plant.json");
        return File.Exists(settingsFile) ? PlantFolder.ReadPlant(settingsFile).TimeZone : "UTC";
    }

    private static QualityFile TestsOfTable(string file, string type, ParseResult parsed)
    {
        // Each drift or QAL3 check has its time in its own row. Any other test is dated by its file.
        var time = type is "drift" or "qal3" ? null : $"{File.GetLastWriteTimeUtc(file):yyyy-MM-dd'T'HH:mm:ss'Z'}";
        var test = new TableTest(
            type,
            time,
            LimitValue: parsed.GetValue(LimitValueOption),
            ZeroStandardDeviation: parsed.GetValue(ZeroDeviationOption),
            SpanStandardDeviation: parsed.GetValue(SpanDeviationOption)
        );
        var name = Path.GetFileName(file);
        return test.For(name, name);
    }

    private static TestResults Judge(QualityFile stated, string file, PlantClock clock, double? defaultFullScale)
    {
        var withFullScale = stated with { FullScale = stated.FullScale ?? defaultFullScale };
        var complete = PlantFolder.CompleteTests(withFullScale, file, clock);
        return new TestResults(new TestLog(complete.Analysers, complete.Tests, clock).Results);
    }
}
