using Ostwald.Contracts.Plants;

namespace Ostwald.Tables.Cells;

/// <summary>A timestamp as written: the clock's milliseconds since 1970, and its offset if it has one.</summary>
public readonly record struct Stamp(long ClockMilliseconds, int OffsetSeconds = Stamp.NoOffset)
{
    public const int NoOffset = int.MinValue;
    public const long DayMilliseconds = 86_400_000;

    public bool HasOffset => OffsetSeconds != NoOffset;

    public DateTime Clock() =>
        DateTime.SpecifyKind(DateTime.UnixEpoch.AddMilliseconds(ClockMilliseconds), DateTimeKind.Unspecified);

    public PlantTime ToPlantTime() => new(Clock(), HasOffset ? TimeSpan.FromSeconds(OffsetSeconds) : null);
}
