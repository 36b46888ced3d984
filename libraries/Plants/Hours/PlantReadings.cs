using System.Collections.Immutable;
using Ostwald.Contracts.Readings;

namespace Ostwald.Plants.Hours;

/// <summary>A plant's hours and production log: all that the other services know of its readings.</summary>
public sealed record PlantReadings(
    IReadOnlyDictionary<Channel, ChannelRate> Channels,
    HourPages<HourlyMeans> Hours,
    ImmutableDictionary<DateOnly, ProductionDay> Production
)
{
    public static PlantReadings None { get; } =
        new(ImmutableDictionary<Channel, ChannelRate>.Empty, HourSeries.Empty, []);

    /// <summary>The days that come from a log with no column for the acid's strength.</summary>
    public ImmutableSortedSet<DateOnly> DaysWithoutStrength { get; init; } = [];

    public ImmutableList<MisreadFile> MisreadFiles { get; init; } = [];

    public PlantReadings Apply(ReadingsChange change)
    {
        // New channels mean a new mapping, under which every hour is sent again.
        var keptHours = change.Channels is null ? Hours : HourSeries.Empty;
        var hours = keptHours.With(change.Hours?.Rows() ?? []);

        var loggedDays = change.Production?.Select(day => KeyValuePair.Create(day.Date, day)) ?? [];
        var production = Production.SetItems(loggedDays).RemoveRange(change.WithdrawnDays ?? []);
        return new PlantReadings(change.Channels ?? Channels, hours, production)
        {
            DaysWithoutStrength = DaysWithoutStrengthAfter(change),
            MisreadFiles = MisreadFilesAfter(change),
        };
    }

    private ImmutableSortedSet<DateOnly> DaysWithoutStrengthAfter(ReadingsChange change)
    {
        var logged = change.Production?.Select(day => day.Date) ?? [];
        var kept = DaysWithoutStrength.Except(change.WithdrawnDays ?? []);
        return change.StrengthIsAssumed == true ? kept.Union(logged) : kept.Except(logged);
    }

    private ImmutableList<MisreadFile> MisreadFilesAfter(ReadingsChange change)
    {
        var others = MisreadFiles.RemoveAll(file => file.Sha256 == (change.Misread?.Sha256 ?? change.SettledFile));
        return change.Misread is null ? others : others.Add(change.Misread);
    }
}
