using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Time;
using Ostwald.Quality.Findings;

namespace Ostwald.Crediting.Findings;

/// <summary>A kind of finding: its stable code, how grave it is, and the topic whose clause it cites.</summary>
internal sealed record FindingKind(string Code, Severity Severity, Topic Topic)
{
    /// <param name="campaign">Null when the finding concerns the whole plant.</param>
    public Finding Raise(Methodology methodology, string? campaign, string message) =>
        methodology.Raise(Code, Severity, Topic, message, campaign);
}

internal static class FindingHours
{
    public static Finding During(this Finding finding, IEnumerable<MonitoredHour> hours) =>
        finding.During(hours.Select(hour => hour.Start));

    public static Finding During(this Finding finding, IEnumerable<DateTimeOffset> starts) =>
        finding with
        {
            Hours = Periods.OfHours(starts),
        };
}
