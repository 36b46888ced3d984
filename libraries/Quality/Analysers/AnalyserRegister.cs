using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;
using Ostwald.Quality.Verdicts;

namespace Ostwald.Quality.Analysers;

/// <summary>Which analyser served each channel when. A channel's first also answers for all earlier hours.</summary>
public sealed class AnalyserRegister
{
    private readonly List<Tenure> tenures = [];

    public AnalyserRegister(IReadOnlyList<Analyser> analysers, PlantClock clock)
    {
        foreach (var channel in Enum.GetValues<Channel>())
        {
            var inOrder = analysers
                .Where(one => one.Channel == channel)
                .OrderBy(one => clock.Resolve(one.Installed))
                .ThenBy(one => one.Id, StringComparer.Ordinal)
                .ToList();
            DateTimeOffset? from = null;
            var serving = inOrder.FirstOrDefault();
            foreach (var replacement in inOrder.Skip(1))
            {
                var replaced = clock.Resolve(replacement.Installed);
                tenures.Add(new Tenure(channel, from, replaced, serving));
                from = replaced;
                serving = replacement;
            }

            tenures.Add(new Tenure(channel, from, null, serving));
        }
    }

    public IReadOnlyList<Tenure> Tenures => tenures;

    public static void Check(Analyser analyser, PlantClock clock, string setting)
    {
        Identifiers.Check(analyser.Id, $"{setting}.id");
        clock.Resolve(analyser.Installed, $"{setting}.installed");
        clock.Resolve(analyser.Certified ?? analyser.Installed, $"{setting}.certified");
        Units.Get(analyser.Channel, analyser.Unit ?? Units.Of(analyser.Channel)[0].Name, $"{setting}.unit");
        CheckFullScale(analyser.FullScale, $"{setting}.fullScale");
        BadInputException.Unless(
            analyser.Qal3IntervalDays is null or (>= 1 and <= 366),
            $"{setting}.qal3IntervalDays",
            "The interval must be from 1 to 366 days."
        );
    }

    public static void CheckFullScale(double? fullScale, string setting) =>
        BadInputException.Unless(
            fullScale is null or > Judgement.NearZero,
            setting,
            "The full scale must be above 0: the meter code's limits are shares of it."
        );

    /// <summary>The analyser that a test names, or else the one that served its channel at the time.</summary>
    public Tenure TenureOf(QualityTest test, DateTimeOffset time)
    {
        if (test.Analyser is null)
        {
            var channel = test.Channel ?? Channel.N2o;
            return tenures.First(tenure => tenure.Channel == channel && tenure.HoldsAt(time));
        }

        var named = tenures.Find(tenure => tenure.Analyser?.Id == test.Analyser)
            ?? throw BadInputException.At(
                "analyser",
                $"There is no analyser {Quoted.Text(test.Analyser)} in the register."
            );
        BadInputException.Unless(
            test.Channel is null || test.Channel == named.Channel,
            "channel",
            $"{named.Title} serves another channel."
        );
        return named;
    }
}
