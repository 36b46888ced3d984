using Ostwald.Acquisition.Readings;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Record;
using Ostwald.ServiceDefaults.Http;
using Ostwald.Tables.Files;

namespace Ostwald.Acquisition.Corrections;

/// <summary>
/// Compares what a stored file gave under its own version of the reader with what today's makes of it.
/// </summary>
internal sealed class ReaderComparison(Originals originals, ReadingsRecord record, DateTimeOffset now)
{
    private static readonly int Current = ReaderVersions.Released.Current.Number;

    private readonly PlantClock clock = PlantClock.For(record.Mapping!.TimeZone);

    public static bool IsOld(ReadingsRecord record, string sha256) =>
        (record.FindFile(sha256) is { } file && VersionOf(file.ReaderVersion) < Current)
        || (record.FindProductionFile(sha256) is { } log && VersionOf(log.ReaderVersion) < Current);

    /// <summary>Their hashes.</summary>
    public List<string> OldFiles()
    {
        var exports = record.Files.Where(file => VersionOf(file.ReaderVersion) < Current).Select(file => file.Sha256);
        return
        [
            .. exports.Union(
                record.ProductionFiles.Select(log => log.Sha256!).Distinct().Where(sha256 => IsOld(record, sha256))
            ),
        ];
    }

    /// <summary>The event that records how they disagree, or null if they agree.</summary>
    public async Task<object?> DoubtAsync(string sha256, CancellationToken cancel)
    {
        if (record.FindFile(sha256) is { } file && await OfExportAsync(file, cancel) is var (cause, hours))
        {
            var misread = new MisreadFile(file.Name, sha256, VersionOf(file.ReaderVersion), cause, hours);
            return file with { Misread = misread, Overrides = false };
        }

        if (record.FindProductionFile(sha256) is { } log && await OfLogAsync(log, cancel) is var (causeInLog, days))
        {
            var misread = new MisreadFile(log.Name!, sha256, VersionOf(log.ReaderVersion), causeInLog, days);
            return log with { Misread = misread, Days = [], IsReread = false };
        }

        return null;
    }

    private static int VersionOf(int? recorded) => recorded ?? ReaderVersion.First.Number;

    private static string Refused(BadInputException refusal) => $"Today's refuses it: {refusal.Message}";

    private Period Span(IReadOnlyList<long> hours) => new(clock.At(hours.Min()), clock.At(hours.Max()).AddHours(1));

    private Period Span(IReadOnlyList<ProductionDay> days) =>
        new(clock.Midnight(days.Min(day => day.Date)), clock.Midnight(days.Max(day => day.Date).AddDays(1)));

    private async Task<(string Cause, Period Hours)?> OfExportAsync(FileImported file, CancellationToken cancel)
    {
        using var before = new HourSorter(record.Mapping!, [], Upload.Scratch);
        using var after = new HourSorter(record.Mapping!, [], Upload.Scratch);
        await originals.ReadAsync(file.Sha256, file.Name, file.ReaderVersion, input => before.Read(input), cancel);
        var hoursBefore = before.HourStarts();
        try
        {
            await originals.ReadAsNewAsync(file, record, after, now, cancel);
            after.HourStarts();
        }
        catch (BadInputException refusal)
        {
            return hoursBefore.Count == 0 ? null : (Refused(refusal), Span(hoursBefore));
        }

        var same = hoursBefore
            .Intersect(after.HourStarts())
            .Where(hour => BlockMerge.HaveSameReadings(before.Readings(hour).Block, after.Readings(hour).Block));
        var differing = hoursBefore.Union(after.HourStarts()).Except(same).ToList();
        return differing.Count == 0
            ? null
            : ($"Today's gives other readings in {differing.Count:N0} hours.", Span(differing));
    }

    private async Task<(string Cause, Period Hours)?> OfLogAsync(ProductionLogged log, CancellationToken cancel)
    {
        var before = await originals.ReadLogAsync(log, record, log.ReaderVersion, cancel);
        try
        {
            var after = await originals.ReadLogAsync(log, record, Current, cancel);
            var differing = before.Except(after).Concat(after.Except(before)).DistinctBy(day => day.Date).ToList();
            return differing.Count == 0
                ? null
                : ($"Today's gives other figures for {differing.Count:N0} days.", Span(differing));
        }
        catch (BadInputException refusal)
        {
            return (Refused(refusal), Span(before));
        }
    }
}
