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
    private const int MaxReasonLength = 60;
    private const int MaxGapsListed = 20;
    private const int HourSeconds = 3600;

    private readonly Dictionary<(Channel Channel, string Reason), (long Count, long FirstLine)> missing = [];

    public long Rows { get; set; }

    public long SkippedRows { get; set; }

    public long ShortRows { get; set; }

    public Dictionary<Channel, long> Readings { get; } = [];

    public HashSet<long> HourStarts { get; } = [];

    public bool HasEmptyCells { get; private set; }

    public bool HasReadings => HourStarts.Count > 0;

    public long FirstMilliseconds { get; set; } = long.MaxValue;

    public long LastMilliseconds { get; set; } = long.MinValue;

    public void CountMissing(Channel channel, string reason, long line, long count = 1)
    {
        HasEmptyCells |= reason == Empty;
        var key = (channel, reason.Length > MaxReasonLength ? reason[..MaxReasonLength] : reason);
        if (missing.Count >= MaxReasons && !missing.ContainsKey(key))
        {
            key = (channel, Other);
        }

        missing[key] = missing.TryGetValue(key, out var known) ? (known.Count + count, known.FirstLine) : (count, line);
    }

    public void Add(ImportTally part)
    {
        Rows += part.Rows;
        SkippedRows += part.SkippedRows;
        ShortRows += part.ShortRows;
        foreach (var ((channel, reason), (count, line)) in part.missing)
        {
            CountMissing(channel, reason, line, count);
        }
    }

    public IReadOnlyList<MissingValues> Missing()
    {
        var listed = new List<MissingValues>();
        foreach (var ((channel, reason), (count, firstLine)) in missing)
        {
            listed.Add(new MissingValues(channel, Quoted.Printable(reason), count, firstLine));
        }

        return [.. listed.OrderBy(values => values.Channel).ThenBy(values => values.FirstLine)];
    }

    /// <summary>Runs of whole hours without a reading: how many there are, and the first few.</summary>
    public (int Count, IReadOnlyList<Period> Listed) Gaps(Func<long, DateTimeOffset> timeAt)
    {
        var starts = HourStarts.Order().ToList();
        var gaps = starts
            .Zip(starts.Skip(1), (earlier, later) => (From: earlier + HourSeconds, To: later))
            .Where(gap => gap.To > gap.From)
            .ToList();
        var listed = gaps.Take(MaxGapsListed).Select(gap => new Period(timeAt(gap.From), timeAt(gap.To)));
        return (gaps.Count, [.. listed]);
    }
}
