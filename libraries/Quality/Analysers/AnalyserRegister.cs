using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Quality.Analysers;

/// <summary>One analyser's time on its channel. A channel with none in the register has a single one without a name.</summary>
public sealed record Tenure(Channel Channel, DateTimeOffset? From, DateTimeOffset? To, Analyser? Analyser)
    : ChannelPeriod(Channel, From, To)
{
    public string Title =>
        Analyser is null ? $"the {Contracts.Json.OstwaldJson.NameOf(Channel)} analyser" : $"analyser {Analyser.Id}";
}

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
            DateTimeOffset? Installed(int index) =>
                index > 0 && index < inOrder.Count ? clock.Resolve(inOrder[index].Installed) : null;
            tenures.AddRange(
                inOrder
                    .DefaultIfEmpty()
                    .Select((analyser, index) => new Tenure(channel, Installed(index), Installed(index + 1), analyser))
            );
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
    }

    public static void CheckFullScale(double? fullScale, string setting) =>
        BadInputException.Unless(
            fullScale is null or > 1e-12,
            setting,
            "The full scale must be above 0: the meter code's limits are shares of it."
        );

    public Tenure TenureOf(QualityTest test, DateTimeOffset time)
    {
        if (test.Analyser is null)
        {
            return tenures.First(tenure => tenure.Channel == (test.Channel ?? Channel.N2o) && tenure.HoldsAt(time));
        }

        var named = tenures.Find(tenure => tenure.Analyser?.Id == test.Analyser)
            ?? throw BadInputException.At(
                "analyser",
                $"There is no analyser {Quoted.Text(test.Analyser)} in the register."
            );
        BadInputException.Unless(
            named.Channel == (test.Channel ?? named.Channel),
            "channel",
            $"{named.Title} serves another channel."
        );
        return named;
    }
}
