using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Statements;
using Ostwald.Plants.Record;
using Ostwald.Quality.Intake;
using Ostwald.Quality.Record;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Record;

namespace Ostwald.Audit.History;

/// <summary>
/// Puts one stream's events into words, in order. It remembers the latest version of each thing, so that it can say
/// what a correction changed.
/// </summary>
internal sealed class EventDescriptions
{
    private const string SettingsKey = "settings";

    private readonly Dictionary<string, object> latest = [];

    /// <summary>Null for an event that has no line of its own.</summary>
    public string? Of(object change) =>
        OfPlant(change) ?? OfReadings(change) ?? OfQuality(change) ?? OfRegistry(change);

    private static string? OfRegistry(object change) =>
        change switch
        {
            CampaignSubmitted submitted => $"Submitted {Claim.NameOf(submitted.Figures.Id)}",
            FindingAccepted accepted => $"Accepted finding {accepted.Number} of {Claim.NameOf(accepted.Campaign)}",
            CampaignReturned returned => $"Returned {Claim.NameOf(returned.Campaign)}",
            SubmissionApproved approved => $"Signed {Claim.NameOf(approved.Campaign)}, to be restated with others",
            CreditsRecorded(_, var entry) => Recorded(entry),
            StatementSigned(var jws) => Signed(Jws.PayloadOf(jws)),
            RestatementMarked(var jws, Required: true) => $"Statement {Jws.PayloadOf(jws).Id} needs restating",
            RestatementMarked(var jws, Required: false) => $"Statement {Jws.PayloadOf(jws).Id} holds again",
            _ => null,
        };

    private static string Recorded(CreditEntry entry) =>
        $"Recorded the {OstwaldJson.NameOf(entry.Kind)} of serials {entry.Serials.First} to {entry.Serials.Last} "
        + $"of {entry.Serials.Vintage}, in statement {entry.Statement}: {entry.Reference}";

    private static string Signed(Statement statement)
    {
        if (statement.RevocationReason is not null)
        {
            return $"Revoked statement {statement.Replaces}, by statement {statement.Id}";
        }

        var replacing = statement.Replaces is null ? "" : $", replacing {statement.Replaces}";
        return $"Signed statement {statement.Id} for {statement.Headline()}{replacing}";
    }

    private static string Imported(FileImported file)
    {
        var action = file.Overrides ? "Replaced readings from" : "Imported";
        return $"{action} {file.Name}: {file.Tables.Sum(table => table.Rows):N0} rows, SHA-256 {file.Sha256}";
    }

    private static string Reread(string? name, string? sha256, int? readerVersion) =>
        $"Read {name} again under version {readerVersion} of the reader, SHA-256 {sha256}";

    private static string Doubted(MisreadFile file) =>
        $"Found that version {file.ReaderVersion} of the reader may have misread {file.Name}. {file.Cause}";

    private static string Invalidated(Invalidation invalidation)
    {
        var channels = string.Join(", ", invalidation.Channels.Select(channel => OstwaldJson.NameOf(channel)));
        return $"Invalidated {channels} from {invalidation.From:O} to {invalidation.To:O} ({invalidation.Id})";
    }

    private static string Logged(ProductionLogged logged) =>
        logged switch
        {
            { Days: [var day] } => $"Logged {day.Tonnes} t at {day.ConcentrationPercent}% for {day.Date:yyyy-MM-dd}",
            { Name: null } => $"Logged {logged.Days.Count} days of production",
            _ => $"Logged {logged.Days.Count} days of production from {logged.Name}",
        };

    private static string Withdrawn(IEnumerable<DateOnly> dates) =>
        $"Withdrew the production of {string.Join(", ", dates.Select(date => $"{date:yyyy-MM-dd}"))}";

    private static string Kept(PlantRecord record)
    {
        var kind = record.GetType().Name.Replace("Record", "", StringComparison.Ordinal);
        return $"Kept a record of {record.Time.Local:yyyy-MM-dd}: {kind}";
    }

    private string? OfPlant(object change) =>
        change switch
        {
            PlantRegistered(var settings) => Revised(
                $"Registered the plant under {settings.Methodology}",
                SettingsKey,
                settings
            ),
            SettingsChanged(var settings) => Revised("Changed the settings", SettingsKey, settings),
            CampaignStarted(var campaign) => Started(campaign),
            CampaignClosed(var id, var end) => Closed(id, end),
            CampaignCorrected(var campaign) => Revised(
                $"Corrected campaign {campaign.Id}",
                $"campaign {campaign.Id}",
                campaign
            ),
            CampaignRemoved(var id) => $"Removed campaign {id}",
            RecordKept(var record) => Kept(record),
            CbamInputsStated stated => Revised(
                $"Stated the CBAM inputs of {stated.Year}",
                $"cbam {stated.Year}",
                stated.Inputs
            ),
            CbamPartiesStated stated => Revised(
                "Named the operator and the installation",
                "cbam",
                stated with
                {
                    IsCorrection = false,
                }
            ),
            PlantArchived(var isArchived) => isArchived ? "Archived the plant" : "Restored the plant from the archive",
            _ => null,
        };

    private string? OfReadings(object change) =>
        change switch
        {
            MappingSet(var mapping) => Revised("Set the mapping", SettingsKey, mapping),
            FileImported { Misread: { } misread } => Doubted(misread),
            ProductionLogged { Misread: { } misread } => Doubted(misread),
            FileImported { IsWithdrawn: true } file => $"Withdrew {file.Name}, SHA-256 {file.Sha256}",
            ProductionLogged { IsWithdrawn: true } log => $"Withdrew {log.Name}, SHA-256 {log.Sha256}",
            FileImported { IsReread: true } file => Reread(file.Name, file.Sha256, file.ReaderVersion),
            ProductionLogged { IsReread: true } log => Reread(log.Name, log.Sha256, log.ReaderVersion),
            FileImported file => Imported(file),
            LiveReadingsReceived live =>
                $"Received {live.Rows:N0} live readings from {string.Join(", ", live.Senders)}",
            ReadingsInvalidated(var invalidation) => Invalidated(invalidation),
            InvalidationLifted(var id) => $"Lifted invalidation {id}",
            ProductionLogged logged => Logged(logged),
            ProductionWithdrawn(var dates) => Withdrawn(dates),
            _ => null,
        };

    private string? OfQuality(object change) =>
        change switch
        {
            AnalyserRegistered(var analyser) => Revised(
                $"Registered analyser {analyser.Id}",
                $"analyser {analyser.Id}",
                analyser
            ),
            TestRecorded(var test) => Recorded(test),
            TestCorrected(var test) => Revised($"Corrected test {test.Id}", $"test {test.Id}", test),
            TestWithdrawn(var id) => $"Withdrew test {id}",
            ReportAttached report => $"Attached {report.Name} to test {report.Test}",
            _ => null,
        };

    private string Started(Campaign campaign)
    {
        latest[$"campaign {campaign.Id}"] = campaign;
        return $"Started {OstwaldJson.NameOf(campaign.Kind)} campaign {campaign.Id} at {campaign.Start}";
    }

    private string Closed(string id, PlantTime end)
    {
        var key = $"campaign {id}";
        if (latest.GetValueOrDefault(key) is Campaign open)
        {
            latest[key] = open with { End = end, Open = false };
        }

        return $"Closed campaign {id} at {end}";
    }

    private string Recorded(QualityTest test)
    {
        latest[$"test {test.Id}"] = test;
        return $"Recorded {QualityIntake.TypeOf(test)} test {test.Id}";
    }

    // The sentence, and after it how the thing differs from its last version.
    private string Revised(string sentence, string key, object now)
    {
        var before = latest.GetValueOrDefault(key) ?? now;
        latest[key] = now;
        var differences = FieldDifferences
            .Between("", before, now, "was", "now")
            .Select(text => text.TrimStart('.'))
            .ToList();
        return differences.Count == 0 ? sentence : $"{sentence} ({string.Join("; ", differences)})";
    }
}
