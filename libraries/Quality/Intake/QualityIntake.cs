using System.Globalization;
using System.Reflection;
using System.Text.Json.Serialization;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;
using Ostwald.Tables.Files;

namespace Ostwald.Quality.Intake;

/// <summary>Makes each test of a file stand alone: with its data, an id and a full scale.</summary>
public static class QualityIntake
{
    private static readonly Dictionary<Type, string> TypeNames = typeof(QualityTest)
        .GetCustomAttributes<JsonDerivedTypeAttribute>()
        .ToDictionary(kind => kind.DerivedType, kind => $"{kind.TypeDiscriminator}");

    /// <param name="registered">Analysers already in the record, which the file's tests may name.</param>
    /// <param name="openDataFile">Null where tests cannot refer to files.</param>
    public static QualityFile Complete(
        QualityFile file,
        IReadOnlyList<Analyser> registered,
        PlantClock clock,
        Func<string, InputFile>? openDataFile
    )
    {
        AnalyserRegister.CheckFullScale(file.FullScale, "fullScale");
        CheckAnalysers(file.Analysers, clock);

        // A data file may become many tests, so each remembers the entry of the file that it came from.
        var tests = new List<QualityTest>();
        var entries = new List<int>();
        var ids = new TestIds(clock);
        foreach (var (entry, stated) in file.Tests.Index())
        {
            foreach (var test in WithData(stated, entry, openDataFile))
            {
                tests.Add(ids.WithId(test, $"tests[{entry}]"));
                entries.Add(entry);
            }
        }

        List<Analyser> analysers = [.. file.Analysers.UnionBy(registered, analyser => analyser.Id)];
        var results = Judge(analysers, tests, entries, clock);
        var completed = tests.Zip(results, (test, result) => WithFullScale(test, result, file.FullScale));
        return new QualityFile { Analysers = file.Analysers, Tests = [.. completed] };
    }

    /// <summary>The test's "type" in JSON.</summary>
    public static string TypeOf(QualityTest test) => TypeNames[test.GetType()];

    private static void CheckAnalysers(IReadOnlyList<Analyser> analysers, PlantClock clock)
    {
        foreach (var (index, analyser) in analysers.Index())
        {
            AnalyserRegister.Check(analyser, clock, $"analysers[{index}]");
            BadInputException.Unless(
                analysers.Count(other => other.Id == analyser.Id) == 1,
                $"analysers[{index}].id",
                $"Two analysers are called {Quoted.Text(analyser.Id)}."
            );
        }
    }

    private static IReadOnlyList<QualityTest> WithData(
        QualityTest test,
        int entry,
        Func<string, InputFile>? openDataFile
    )
    {
        if (test.DataFile is null)
        {
            return [test];
        }

        if (openDataFile is null)
        {
            throw BadInputException.At(
                $"tests[{entry}].dataFile",
                "Only the command reads data files. Send the table itself to the route for tables."
            );
        }

        return TestTables.Fill(test with { DataFile = null }, openDataFile(test.DataFile));
    }

    private static IReadOnlyList<TestResult> Judge(
        List<Analyser> analysers,
        List<QualityTest> tests,
        List<int> entries,
        PlantClock clock
    )
    {
        try
        {
            return new TestLog(analysers, tests, clock).Results;
        }
        catch (BadInputException refusal) when (refusal.Place.Setting?.Split('[', ']') is ["tests", var index, ..])
        {
            // The refusal must name the entry that the user wrote.
            var entry = entries[int.Parse(index, CultureInfo.InvariantCulture)];
            var withinTest = refusal.Place.Setting[$"tests[{index}]".Length..];
            refusal.Place = new Place(Setting: $"tests[{entry}]{withinTest}");
            throw;
        }
    }

    // The file's full scale serves only tests of a concentration that have no other.
    private static QualityTest WithFullScale(QualityTest test, TestResult result, double? fileFullScale)
    {
        var takesIt = TestLog.NeedsFullScale(result) && result.Channel.IsConcentration();
        return takesIt ? test with { FullScale = fileFullScale } : test;
    }
}
