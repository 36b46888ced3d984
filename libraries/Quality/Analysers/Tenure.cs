using Ostwald.Contracts.Json;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;

namespace Ostwald.Quality.Analysers;

/// <summary>
/// One analyser's time on its channel. A channel with no registered analyser has a single tenure, whose
/// <see cref="Analyser"/> is null.
/// </summary>
public sealed record Tenure(Channel Channel, DateTimeOffset? From, DateTimeOffset? To, Analyser? Analyser)
    : ChannelPeriod(Channel, From, To)
{
    public string Title => Analyser is null ? $"the {OstwaldJson.NameOf(Channel)} analyser" : $"analyser {Analyser.Id}";
}
