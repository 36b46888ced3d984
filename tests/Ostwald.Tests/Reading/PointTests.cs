using System.Text;
using CsCheck;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Exports.Meaning;

namespace Ostwald.Tests.Reading;

/// <summary>Values that are stored on change, and totalisers.</summary>
public sealed class PointTests
{
    private const long Midnight = 1_672_531_200;

    private static readonly Mapping Stepped = Export.Usual.With("'sampling': 'stepped', 'longestGapSeconds': 7200");
    private static readonly Mapping Linear = Stepped.With("'sampling': 'linear'");

    [Fact]
    public void A_stepped_value_weighs_as_long_as_it_lasts() =>
        Assert.Equal([(175, 60), (400, 60), (250, 60)], N2oOf(Stepped, Points((0, "100"), (45, "400"), (150, "100"))));

    [Fact]
    public void A_linear_value_runs_straight_to_the_next() =>
        Assert.Equal([(30, 60), (90, 60), (120, 60)], N2oOf(Linear, Points((0, "0"), (120, "120"))));

    [Fact]
    public void Beyond_the_longest_gap_a_value_lasts_only_to_the_end_of_its_hour() =>
        Assert.Equal([(100, 30), (200, 60)], N2oOf(Stepped, Points((30, "100"), (180, "200"))));

    [Theory]
    [InlineData("I/O Timeout")]
    [InlineData("9999")]
    [InlineData("")]
    public void A_bad_value_ends_the_one_before_it(string bad) =>
        Assert.Equal(
            [(200, 30)],
            N2oOf(Linear.With("'channels': {'n2o': {'max': 4000}}"), Points((0, "100"), (15, bad), (45, "300")))
        );

    [Fact]
    public void Splitting_the_points_into_files_changes_nothing() =>
        Gen.Select(Gen.Int[1, 150].Array[2, 40], Gen.Int[1, 39])
            .Holds(given =>
            {
                var minute = 0;
                var points = given.Item1.Select(step => (minute += step, $"{step}")).ToArray();
                var split = Math.Min(given.Item2, points.Length - 1);
                Assert.Equal(
                    Linear.Gives(Points(points)),
                    Linear.Gives(Points(points[split..]), Points(points[..split]))
                );
            });

    [Theory]
    [InlineData("{}", "100 110 130 160", "10 20 30")]
    [InlineData("{}", "100 110 5 35", "10 - 30")]
    [InlineData("{}", "100 110 0 130 140", "10 - - 10")]
    [InlineData("{}", "100 110 Bad 130 140", "10 - - 10")]
    [InlineData("{'resetsAfterReading': true}", "100 110 20 50", "10 20 30")]
    [InlineData("{'rollsOverAt': 1000}", "980 992 4 16", "12 12 12")]
    [InlineData("{'rollsOverAt': 1000}", "880 892 4 16", "12 - 12")]
    public void A_totaliser_gives_the_rate_between_its_readings(string settings, string totals, string rates)
    {
        var mapping = Export.Usual.With($"'channels': {{'flow': {{'totaliser': {settings}}}}}");
        var hours = Export
            .Hours(mapping, Hourly("FLOW", totals.Split(' ')))
            .ToDictionary(hour => hour.StartUnixSeconds);
        var read = rates
            .Split(' ')
            .Select(
                (_, hour) =>
                    hours.TryGetValue(Midnight + (3600 * hour), out var means) ? $"{means.Means[1]:0.######}" : "-"
            );

        Assert.Equal(rates, string.Join(' ', read));
        Assert.Equal(rates.Split(' ').Count(rate => rate != "-"), hours.Count);
    }

    [Fact]
    public void A_total_that_is_mapped_as_a_rate_is_asked_about() =>
        Assert.Contains(
            "flow.totaliser",
            Export.Refusal(
                Export.Usual,
                Hourly("FLOW", Enumerable.Range(0, 48).Select(hour => $"{80_000 * hour % 900_000}"))
            ),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(60, true, 1, 1, 1, 20, 7, 30)]
    [InlineData(3600, true, 1, 1, 1, 20, 7, 30)]
    [InlineData(60, true, 60)]
    [InlineData(3600, false, 1)]
    [InlineData(60, false, 1)]
    [InlineData(600, false, 10, 10, 40)]
    public void Readings_that_do_not_keep_the_interval_are_asked_about(
        int intervalSeconds,
        bool asks,
        params int[] stepsMinutes
    )
    {
        var mapping = Export.Usual.With($"'intervalSeconds': {intervalSeconds}");
        var minute = 0;
        var points = Enumerable
            .Range(0, 600)
            .Select(row => (minute += stepsMinutes[row % stepsMinutes.Length], "5"))
            .ToArray();
        var file = Encoding.UTF8.GetBytes(Export.Lines(Points(points)));
        bool Asks(Mapping tried)
        {
            var (hours, tables) = Export.Read(tried, file);
            return Record.Exception(() => SamplingCheck.Check(tables, tried, () => hours)) is BadInputException;
        }

        Assert.Equal(asks, Asks(mapping));
        Assert.False(Asks(mapping.With("'sampling': 'regular'")));
    }

    private static string Hourly(string column, IEnumerable<string> values) =>
        $"time,{column}\n{string.Concat(values.Select((value, hour) => $"{Midnight + (3600 * hour)},{value}\n"))}";

    private static string Points(params (int Minute, string Value)[] points) =>
        string.Join(
            '|',
            points.Select(point => $"N2O,{Midnight + (60 * point.Minute)},{point.Value}").Prepend("tag,time,value")
        );

    private static List<(double Mean, int Minutes)> N2oOf(Mapping mapping, string file) =>
        Export.Hours(mapping, Export.Lines(file)).ConvertAll(hour => (Math.Round(hour.Means[0], 9), hour.Counts[0]));
}
