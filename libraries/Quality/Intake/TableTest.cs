using System.Text.Json.Nodes;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Json;

namespace Ostwald.Quality.Intake;

/// <summary>What must be said of a bare table, as options of the command or in a query, to make a test of it.</summary>
public sealed record TableTest(
    string? Type,
    string? Time = null,
    string? Channel = null,
    string? Analyser = null,
    double? FullScale = null,
    double? LimitValue = null,
    string? Unit = null,
    double? ErrorPercent = null,
    double? ZeroStandardDeviation = null,
    double? SpanStandardDeviation = null
)
{
    // Every test must have a time, but daily and QAL3 checks take theirs from the rows.
    private const string UnusedTime = "2000-01-01";

    public QualityFile For(string dataFile, string? id)
    {
        double?[] numbers = [FullScale, LimitValue, ErrorPercent, ZeroStandardDeviation, SpanStandardDeviation];
        BadInputException.Unless(
            numbers.All(number => double.IsFinite(number ?? 0)),
            "",
            "Every number must be finite."
        );

        // Going through JSON gives the test the same checks as one in qa.json.
        var placeholderTime = Type is "drift" or "qal3" ? UnusedTime : null;
        var json = OstwaldJson.Write(this with { Time = Time ?? placeholderTime });
        var test = JsonNode.Parse(json)!;
        test["dataFile"] = dataFile;
        test["id"] = id;
        try
        {
            return new QualityFile { Tests = [UserJson.Read<QualityTest>(OstwaldJson.Write(test), dataFile)] };
        }
        catch (BadInputException refusal)
        {
            throw new BadInputException(
                $"To read this table as a test: {refusal.Cause}",
                new Place(dataFile, Setting: refusal.Place.Setting)
            );
        }
    }
}
