using Ostwald.Audit.Replaying;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.Quality.Intake;
using Ostwald.Quality.Record;
using Ostwald.Readings.Record;

namespace Ostwald.Audit.History;

/// <summary>Stored events in words, a commit at a time, oldest first.</summary>
public static class ChangeLog
{
    private const int MaxChangesShown = 50;

    public static IReadOnlyList<HistoryEntry> Of(IEnumerable<StoredEvent> events) =>
        [.. events.GroupBy(stored => stored.Stream).SelectMany(OfStream).OrderBy(entry => entry.Time)];

    private static IEnumerable<HistoryEntry> OfStream(IGrouping<string, StoredEvent> stream)
    {
        var known = new Dictionary<string, object>();
        var latest = DateTimeOffset.MinValue;
        foreach (var commit in stream.GroupBy(stored => (stored.Link.RecordedAt, stored.Link.Author)))
        {
            var events = commit.Select(Decode).ToList();
            var changes = events
                .Where(change => change is not HoursStored)
                .Select(change => Describe(change, known))
                .OfType<string>()
                .ToList();
            changes.AddRange(
                events.OfType<HoursStored>().Sum(stored => stored.Hours.StartsUnixSeconds.Length) is > 0 and var hours
                    ? [$"Set the means of {hours:N0} {(hours == 1 ? "hour" : "hours")}"]
                    : []
            );

            // Replicas' clocks differ a little, and the stream's own order must win.
            latest = commit.First().Time() > latest ? commit.First().Time() : latest;
            yield return new HistoryEntry(
                latest,
                commit.Key.Author,
                commit.First().Link.Reason,
                commit.Last().ToPosition(),
                changes.Count > MaxChangesShown
                    ? [.. changes.Take(MaxChangesShown), $"and {changes.Count - MaxChangesShown} more"]
                    : changes
            );
        }
    }

    private static object Decode(StoredEvent stored) =>
        StreamKinds.KindOf(stored.Stream) switch
        {
            StreamKinds.Plant => PlantStream.Stream.Decode(stored),
            StreamKinds.Readings => ReadingsRecord.Stream.Decode(stored),
            StreamKinds.Quality => QualityRecord.Stream.Decode(stored),
            _ => Registry.Stream.Decode(stored),
        };

    private static string? Describe(object change, Dictionary<string, object> known) =>
        change switch
        {
            PlantRegistered(var settings) =>
                $"Registered the plant under {settings.Methodology}{Changed(known, "", settings)}",
            SettingsChanged(var settings) => $"Changed the settings{Changed(known, "", settings)}",
            CampaignStarted(var campaign) =>
                $"Started {OstwaldJson.NameOf(campaign.Kind)} campaign {campaign.Id} at {campaign.Start}{Changed(known, $"campaign {campaign.Id}", campaign, isNew: true)}",
            CampaignClosed(var id, var end) =>
                $"Closed campaign {id} at {end}{Changed(known, $"campaign {id}", known.GetValueOrDefault($"campaign {id}") is Campaign open ? open with { End = end, Open = false } : null, isNew: true)}",
            CampaignCorrected(var campaign) =>
                $"Corrected campaign {campaign.Id}{Changed(known, $"campaign {campaign.Id}", campaign)}",
            CampaignRemoved(var id) => $"Removed campaign {id}",
            RecordKept(var record) =>
                $"Kept a record of {record.Time.Local:yyyy-MM-dd}: {record.GetType().Name.Replace("Record", "", StringComparison.Ordinal)}",
            MappingSet(var mapping) => $"Set the mapping{Changed(known, "", mapping)}",
            FileImported file =>
                $"{(file.Overrides ? "Replaced readings from" : "Imported")} {file.Name}: {file.Tables.Sum(table => table.Rows):N0} rows, SHA-256 {file.Sha256}",
            LiveReadingsReceived live =>
                $"Received {live.Rows:N0} live readings from {string.Join(", ", live.Senders)}",
            ReadingsInvalidated(var struck) =>
                $"Invalidated {string.Join(", ", struck.Channels.Select(channel => OstwaldJson.NameOf(channel)))} from {struck.From:O} to {struck.To:O} ({struck.Id})",
            InvalidationLifted(var id) => $"Lifted invalidation {id}",
            ProductionLogged { Days: [var day] } =>
                $"Logged {day.Tonnes} t at {day.ConcentrationPercent}% for {day.Date:yyyy-MM-dd}",
            ProductionLogged logged =>
                $"Logged {logged.Days.Count} days of production{(logged.Name is null ? "" : $" from {logged.Name}")}",
            ProductionWithdrawn(var dates) =>
                $"Withdrew the production of {string.Join(", ", dates.Select(date => $"{date:yyyy-MM-dd}"))}",
            AnalyserRegistered(var analyser) =>
                $"Registered analyser {analyser.Id}{Changed(known, $"analyser {analyser.Id}", analyser)}",
            TestRecorded(var test) =>
                $"Recorded {QualityIntake.TypeOf(test)} test {test.Id}{Changed(known, $"test {test.Id}", test, isNew: true)}",
            TestCorrected(var test) => $"Corrected test {test.Id}{Changed(known, $"test {test.Id}", test)}",
            TestWithdrawn(var id) => $"Withdrew test {id}",
            ReportAttached report => $"Attached {report.Name} to test {report.Test}",
            CampaignSubmitted submitted => $"Submitted campaign {submitted.Figures.Id}",
            FindingAccepted accepted => $"Accepted finding {accepted.Number} of campaign {accepted.Campaign}",
            CampaignReturned returned => $"Returned campaign {returned.Campaign}",
            StatementSigned(var jws) when Jws.PayloadOf(jws) is var statement =>
                $"Signed statement {statement.Id} for {statement.TonnesCo2e:N0} t CO2e{(statement.Replaces is null ? "" : $", replacing {statement.Replaces}")}",
            RestatementMarked(var jws, var required) =>
                $"Statement {Jws.PayloadOf(jws).Id} {(required ? "needs restating" : "holds again")}",
            _ => null,
        };

    // Remembers the latest version of a thing, and says how this one differs from it.
    private static string Changed(Dictionary<string, object> known, string key, object? value, bool isNew = false)
    {
        var differences =
            !isNew && known.TryGetValue(key, out var before)
                ? Replay
                    .Differences("", before, value, "was", "now")
                    .Select(difference => difference.TrimStart('.'))
                    .ToList()
                : [];
        known[key] = value ?? key;
        return differences.Count == 0 ? "" : $" ({string.Join("; ", differences)})";
    }
}
