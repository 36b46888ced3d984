using Ostwald.Contracts.Readings;
using Ostwald.Plants.Numbers;

namespace Ostwald.Readings.Exports.Meaning;

/// <summary>Judges from one value an hour whether a column that is mapped as a rate is a running total.</summary>
internal sealed class RisingTotal(ValueColumn column)
{
    private const int FewestRises = 5;

    // A total that is reset daily falls once in 24 hours, and one that is reset each shift once in 8.
    private const int RisesPerFall = 6;

    // Several times those of the largest plants.
    private const double ImpossibleNm3PerHour = 1_000_000;
    private const double ImpossibleTonnesPerHour = 300;

    private const int LongRises = 12;
    private const double LeastNm3PerHour = 8000;
    private const double LeastTonnesPerHour = 1.5;

    private double risen;
    private long previousHour;
    private double previous = double.NaN;
    private double highest;
    private long rises;
    private long falls;

    public bool IsLikely
    {
        get
        {
            var unit = Units.Get(column.Channel, column.Mapping.Unit);
            var isMass = column.Channel is Channel.AmmoniaFlow or Channel.Acid;
            var isImpossible = highest * unit.Scale > (isMass ? ImpossibleTonnesPerHour : ImpossibleNm3PerHour);
            var isRising = rises >= FewestRises && rises > RisesPerFall * falls;

            // No rate climbs for long by as much each hour as a small plant makes in one.
            var meanRise = unit.Scale * risen / Math.Max(rises, 1);
            var risesByAnHour = rises >= LongRises && meanRise > (isMass ? LeastTonnesPerHour : LeastNm3PerHour);
            return UnitLabels.IsRate(unit) && isRising && (isImpossible || risesByAnHour || column.IsLabelledAsAmount);
        }
    }

    public void Add(long hour, double value)
    {
        if (double.IsNaN(value) || hour == previousHour)
        {
            return;
        }

        if (!double.IsNaN(previous) && value != previous)
        {
            // The rows may run from the newest to the oldest.
            var isRise = hour > previousHour ? value > previous : value < previous;
            risen += isRise ? Math.Abs(value - previous) : 0;
            rises += isRise ? 1 : 0;
            falls += isRise ? 0 : 1;
        }

        highest = Math.Max(highest, value);
        previousHour = hour;
        previous = value;
    }
}
