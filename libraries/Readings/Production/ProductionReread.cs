using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Record;

namespace Ostwald.Readings.Production;

/// <summary>What changes in the record when a stored production log is read under another version.</summary>
public sealed record ProductionReread(IReadOnlyList<ProductionDay> Changed, IReadOnlyList<DateOnly> Withdrawn)
{
    /// <summary>A day that someone has corrected or withdrawn since stays as they left it.</summary>
    /// <param name="before">All that the log gave under its recorded version.</param>
    /// <param name="now">All that it gives under the new one.</param>
    public static ProductionReread Of(
        ReadingsRecord record,
        ProductionLogged log,
        IReadOnlyList<ProductionDay> before,
        IReadOnlyList<ProductionDay> now
    )
    {
        var stored = record.Readings.Production;
        var beforeByDate = before.ToDictionary(day => day.Date);
        var datesFromLog = record
            .ProductionFiles.Where(other => other.Sha256 == log.Sha256)
            .SelectMany(other => other.Days)
            .Where(day => stored.GetValueOrDefault(day.Date) == day && beforeByDate.GetValueOrDefault(day.Date) == day)
            .Select(day => day.Date)
            .ToHashSet();

        var changed = new List<ProductionDay>();
        foreach (var day in now.Except(before))
        {
            var storedDay = stored.GetValueOrDefault(day.Date);
            var wasCorrected = beforeByDate.TryGetValue(day.Date, out var dayBefore) && storedDay != dayBefore;
            if (storedDay == day || wasCorrected)
            {
                continue;
            }

            if (storedDay is not null && !datesFromLog.Contains(day.Date))
            {
                throw Conflict(day, storedDay, log);
            }

            changed.Add(day);
        }

        var withdrawn = datesFromLog.Except(now.Select(day => day.Date)).Order();
        return new ProductionReread(changed, [.. withdrawn]);
    }

    private static ConflictException Conflict(ProductionDay day, ProductionDay stored, ProductionLogged log) =>
        new(
            $"{day.Date:yyyy-MM-dd} is now read as {day.Tonnes} t at {day.ConcentrationPercent}%, but the record has "
                + $"{stored.Tonnes} t at {stored.ConcentrationPercent}% from elsewhere. "
                + "Correct or withdraw that day first.",
            new Place(log.Name)
        );
}
