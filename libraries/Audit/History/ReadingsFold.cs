using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;
using Ostwald.Readings.Record;

namespace Ostwald.Audit.History;

/// <summary>
/// Folds a readings stream into just what the rules read. A live plant has a commit for each hour, so the hours are
/// gathered and added many at a time.
/// </summary>
internal static class ReadingsFold
{
    private const int HoursPerBatch = 10_000;

    private static readonly ReadingsChange NoChange = new();

    public static PlantReadings Apply(PlantReadings readings, EventFile file, int first, int end)
    {
        var hours = new List<HourlyMeans>();
        foreach (var change in file.Map(first, end, ChangeOf).OfType<ReadingsChange>())
        {
            var isOnlyHours = change with { Hours = null } == NoChange;
            if (!isOnlyHours || hours.Count >= HoursPerBatch)
            {
                AddGatheredHours();
                readings = readings.Apply(change);
            }
            else
            {
                hours.AddRange(change.Hours?.Rows() ?? []);
            }
        }

        AddGatheredHours();
        return readings;

        void AddGatheredHours()
        {
            readings = readings with { Hours = readings.Hours.With(hours) };
            hours.Clear();
        }
    }

    // Half of a live plant's events only name the originals, and are not worth decoding.
    private static ReadingsChange? ChangeOf(RawEvent raw) =>
        ReadingsRecord.Stream.EventTypes.GetValueOrDefault(raw.Type) == typeof(LiveReadingsReceived)
            ? null
            : ReadingsRecord.ChangeOf(raw.Decode(ReadingsRecord.Stream));
}
