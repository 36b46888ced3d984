using System.Numerics;

namespace Ostwald.Readings.Blocks;

/// <summary>
/// Whole numbers as Rice-coded differences from a running level. Sensor noise is nearly all that a column holds,
/// and general compressors, which look for repeats, do little with it.
/// </summary>
internal static class RiceCode
{
    private const int Constant = 63;
    private const int MaxRemainderBits = 32;
    private const int Escape = 16;

    // The level follows each number by a quarter of the way: steadier than the last number alone, and quick after a step.
    private const int LevelShift = 2;

    public static void Write(BitWriter bits, Span<long> numbers)
    {
        if (numbers.IsEmpty)
        {
            return;
        }

        bits.WriteWord((ulong)numbers[0]);
        if (!numbers.ContainsAnyExcept(numbers[0]))
        {
            bits.Write(Constant, 6);
            return;
        }

        var (level, sumOfWidths) = (numbers[0], 0L);
        foreach (ref var number in numbers)
        {
            var difference = number - level;
            level += difference >> LevelShift;
            number = (difference << 1) ^ (difference >> 63);
            sumOfWidths += BitOperations.Log2((ulong)number);
        }

        // The mean width, not the width of the mean, so that a few spikes do not make every number dear.
        var width = (int)Math.Min(((double)sumOfWidths / numbers.Length) + 0.8, MaxRemainderBits);
        bits.Write((ulong)width, 6);
        bits.WriteRice(numbers, width, Escape);
    }

    public static long[] Read(BitReader bits, int count)
    {
        var numbers = new long[count];
        if (count == 0)
        {
            return numbers;
        }

        var level = (long)bits.ReadWord();
        var width = (int)bits.Read(6);
        Array.Fill(numbers, level);
        for (var index = 0; width != Constant && index < count; index++)
        {
            var quotient = bits.ReadUnary(Escape);
            var folded = quotient == Escape ? bits.ReadWord() : ((ulong)quotient << width) | bits.Read(width);
            var difference = (long)(folded >> 1) ^ -(long)(folded & 1);
            numbers[index] = level + difference;
            level += difference >> LevelShift;
        }

        return numbers;
    }
}
