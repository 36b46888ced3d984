using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Readings.Exports;

/// <summary>Counts what a table held, for its report.</summary>
internal sealed class ImportTally
{
    public const string Empty = "(empty)";
    public const string Sentinel = "(sentinel)";
    public const string Flagged = "(flagged bad)";

    private const string Other = "(other text)";
    private const int MaxReasons = 60;
    private const int MaxGapsListed = 20;

    private readonly Dictionary<(Channel Channel, string Reason), (long Count, long FirstLine)> missing = [];

    public long Rows { get; set; }

    public long SkippedRows { get; set; }

    public long ShortRows { get; set; }

    public Dictionary<Channel, long> Readings { get; } = [];

    public HashSet<long> HourStarts { get; } = [];

    public long FirstMilliseconds { get; set; } = long.MaxValue;

    public long LastMilliseconds { get; set; } = long.MinValue;

    public void CountMissing(Channel channel, string reason, long line, long count = 1)
    {
        var key = (channel, reason.Length > 60 ? reason[..60] : reason);
        key = missing.Count < MaxReasons || missing.ContainsKey(key) ? key : (channel, Other);
        missing[key] = missing.TryGetValue(key, out var known) ? (known.Count + count, known.FirstLine) : (count, line);
    }

    public void Add(ImportTally part)
    {
        (Rows, SkippedRows, ShortRows) = (Rows + part.Rows, SkippedRows + part.SkippedRows, ShortRows + part.ShortRows);
        foreach (var ((channel, reason), (count, line)) in part.missing)
        {
            CountMissing(channel, reason, line, count);
        }
    }

    public IReadOnlyList<MissingValues> Missing() =>
        [
            .. missing
                .Select(one => new MissingValues(
                    one.Key.Channel,
                    Quoted.Printable(one.Key.Reason),
                    one.Value.Count,
                    one.Value.FirstLine
                ))
                .OrderBy(one => one.Channel)
                .ThenBy(one => one.FirstLine),
        ];

    /// <summary>Runs of whole hours without a reading: how many, and the first of them.</summary>
    public (int Count, IReadOnlyList<Period> Listed) Gaps(Func<long, DateTimeOffset> at)
    {
        var starts = HourStarts.Order().ToList();
        var gaps = starts.Zip(starts.Skip(1)).Where(pair => pair.Second > pair.First + 3600).ToList();
        return (
            gaps.Count,
            [.. gaps.Take(MaxGapsListed).Select(pair => new Period(at(pair.First + 3600), at(pair.Second)))]
        );
    }
}
