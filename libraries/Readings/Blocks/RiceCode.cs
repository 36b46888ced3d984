using System.Numerics;

namespace Ostwald.Readings.Blocks;

/// <summary>
/// Whole numbers as Rice-coded differences from a running level. Sensor noise is nearly all that a column holds,
/// and general compressors, which look for repeats, do little with it.
/// </summary>
internal static class RiceCode
{
    private const int WidthBits = 6;

    // Written in place of the width when all the numbers are the same.
    private const int Constant = 63;
    private const int MaxRemainderBits = 32;
    private const int Escape = 16;
    private const double WidthRounding = 0.8;

    // The level follows each number by a quarter of the way: steadier than the last number alone, and quick after a
    // step.
    private const int LevelShift = 2;

    /// <summary>Overwrites <paramref name="numbers"/> as it works.</summary>
    public static void Write(BitWriter bits, Span<long> numbers)
    {
        if (numbers.IsEmpty)
        {
            return;
        }

        bits.WriteWord((ulong)numbers[0]);
        if (!numbers.ContainsAnyExcept(numbers[0]))
        {
            bits.Write(Constant, WidthBits);
            return;
        }

        var level = numbers[0];
        var sumOfWidths = 0L;
        foreach (ref var number in numbers)
        {
            var difference = number - level;
            level += difference >> LevelShift;
            number = ToZigzag(difference);
            sumOfWidths += BitOperations.Log2((ulong)number);
        }

        // The mean width, not the width of the mean, so that a few spikes do not make every number long.
        var meanWidth = (double)sumOfWidths / numbers.Length;
        var width = (int)Math.Min(meanWidth + WidthRounding, MaxRemainderBits);
        bits.Write((ulong)width, WidthBits);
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
        var width = (int)bits.Read(WidthBits);
        if (width == Constant)
        {
            Array.Fill(numbers, level);
            return numbers;
        }

        for (var index = 0; index < count; index++)
        {
            var quotient = bits.ReadUnary(Escape);
            var zigzag = quotient == Escape ? bits.ReadWord() : ((ulong)quotient << width) | bits.Read(width);
            var difference = FromZigzag(zigzag);
            numbers[index] = level + difference;
            level += difference >> LevelShift;
        }

        return numbers;
    }

    // 0, -1, 1, -2 become 0, 1, 2, 3, so that a small difference of either sign has a short code.
    private static long ToZigzag(long difference) => (difference << 1) ^ (difference >> 63);

    private static long FromZigzag(ulong zigzag) => (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
}
