using Ostwald.Contracts.Json;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;

namespace Ostwald.Quality.Intake;

/// <summary>
/// Gives the tests of one file their ids. A default id says what was tested and when, so that the same test sent twice
/// is recognised, and a changed one is a correction.
/// </summary>
internal sealed class TestIds(PlantClock clock)
{
    private const int MaxLength = 200;

    private readonly Dictionary<string, List<QualityTest>> testsByDefaultId = [];

    public QualityTest WithId(QualityTest test, string setting)
    {
        if (test.Id is { } stated)
        {
            BadInputException.Unless(
                stated.Length is > 0 and <= MaxLength && !stated.Any(char.IsControl),
                $"{setting}.id",
                $"An id must have 1 to {MaxLength} printable characters."
            );
            return test;
        }

        var subject = test.Analyser ?? OstwaldJson.NameOf(test.Channel ?? Channel.N2o);
        var timeUtc = clock.Resolve(test.Time, $"{setting}.time").UtcDateTime;
        var defaultId = $"{QualityIntake.TypeOf(test)}-{subject}-{timeUtc:yyyyMMdd'T'HHmmss'Z'}";
        var number = NumberOf(test, defaultId);
        return test with { Id = number == 1 ? defaultId : $"{defaultId}-{number}" };
    }

    // Different tests with one default id are numbered from 1. A copy gets the number of its original.
    private int NumberOf(QualityTest test, string defaultId)
    {
        if (!testsByDefaultId.TryGetValue(defaultId, out var earlier))
        {
            earlier = [];
            testsByDefaultId[defaultId] = earlier;
        }

        var index = earlier.FindIndex(other => OstwaldJson.Same(other, test));
        if (index >= 0)
        {
            return index + 1;
        }

        earlier.Add(test);
        return earlier.Count;
    }
}
