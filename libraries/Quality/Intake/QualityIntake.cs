using System.Reflection;
using System.Text.Json.Serialization;
using Ostwald.Contracts.Json;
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
    private const int MaxIdLength = 200;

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
        foreach (var (index, analyser) in file.Analysers.Index())
        {
            AnalyserRegister.Check(analyser, clock, $"analysers[{index}]");
            BadInputException.Unless(
                file.Analysers.Count(other => other.Id == analyser.Id) == 1,
                $"analysers[{index}].id",
                $"Two analysers are called {Quoted.Text(analyser.Id)}."
            );
        }

        List<Analyser> analysers = [.. file.Analysers.UnionBy(registered, analyser => analyser.Id)];
        var taken = new Dictionary<string, List<QualityTest>>();
        var expanded = file
            .Tests.SelectMany(
                (test, index) =>
                    WithData(test, index, openDataFile)
                        .Select(one => (Test: WithId(one, clock, taken, index), Index: index))
            )
            .ToList();
        var tests = expanded.ConvertAll(one => one.Test);
        try
        {
            var judged = new TestLog(analysers, tests, clock).Results;
            tests =
            [
                .. tests.Zip(judged, (test, result) =>
                    TestLog.NeedsFullScale(result) && result.Channel.IsConcentration()
                        ? test with
                        {
                            FullScale = file.FullScale,
                        }
                        : test
                ),
            ];
        }
        catch (BadInputException refusal) when (refusal.Place.Setting?.Split('[', ']') is ["tests", var at, ..] parts)
        {
            // A data file may have become many tests, and the refusal must name the entry that the user wrote.
            refusal.Place = new Place(
                Setting: $"tests[{expanded[int.Parse(at, System.Globalization.CultureInfo.InvariantCulture)].Index}]{refusal.Place.Setting[(at.Length + 7)..]}"
            );
            throw;
        }

        return new QualityFile { Analysers = file.Analysers, Tests = tests };
    }

    public static string TypeOf(QualityTest test) => TypeNames[test.GetType()];

    private static IEnumerable<QualityTest> WithData(
        QualityTest test,
        int index,
        Func<string, InputFile>? openDataFile
    ) =>
        test.DataFile is null ? [test]
        : openDataFile is null
            ? throw BadInputException.At(
                $"tests[{index}].dataFile",
                "Only the command reads data files. Send the table itself to the route for tables."
            )
        : TestTables.Fill(test with { DataFile = null }, openDataFile(test.DataFile));

    // The default id says what and when, so that the same test sent twice is known, and a changed one is a correction.
    private static QualityTest WithId(
        QualityTest test,
        PlantClock clock,
        Dictionary<string, List<QualityTest>> taken,
        int index
    )
    {
        if (test.Id is { } stated)
        {
            BadInputException.Unless(
                stated.Length is > 0 and <= MaxIdLength && !stated.Any(char.IsControl),
                $"tests[{index}].id",
                $"An id must have 1 to {MaxIdLength} printable characters."
            );
            return test;
        }

        var id =
            $"{TypeOf(test)}-{test.Analyser ?? OstwaldJson.NameOf(test.Channel ?? default)}-{clock.Resolve(test.Time, $"tests[{index}].time").UtcDateTime:yyyyMMdd'T'HHmmss'Z'}";
        var namesakes = taken.TryGetValue(id, out var known) ? known : taken[id] = [];
        var place = namesakes.FindIndex(other => OstwaldJson.Same(other, test));
        if (place < 0)
        {
            place = namesakes.Count;
            namesakes.Add(test);
        }

        return test with
        {
            Id = place == 0 ? id : $"{id}-{place + 1}",
        };
    }
}
