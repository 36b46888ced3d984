using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ostwald.Tables.Cells;

/// <summary>
/// Reads up to eight bytes of digits and a decimal mark as one word. Nearly every reading is such a number.
/// </summary>
internal static class ShortNumber
{
    private const ulong EachByte = 0x0101010101010101;
    private const ulong Zeros = '0' * EachByte;
    private const ulong HighBits = 0x80 * EachByte;

    // Added to a byte, this sets its high bit if the byte is above 9.
    private const ulong AboveNine = 0x76 * EachByte;

    // By the byte at which the decimal mark stands.
    private static ReadOnlySpan<double> PowersOfTen => [1e7, 1e6, 1e5, 1e4, 1e3, 1e2, 1e1, 1];

    /// <summary>
    /// The cell is the <paramref name="length"/> lowest bytes of <paramref name="word"/>. A cell that is not such a
    /// number gives -1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Read(ulong word, int length, byte mark)
    {
        if (length is < 1 or > sizeof(ulong) || (length == 1 && (byte)word == mark) || mark == '0')
        {
            return -1;
        }

        // Each digit becomes its value, with zeros ahead of the first.
        var digits = (word ^ Zeros) << (8 * (sizeof(ulong) - length));

        // The mark's byte becomes zero, and the lowest zero byte is then found by the borrow that it causes.
        var zeroAtMark = digits ^ ((mark ^ (ulong)'0') * EachByte);
        var marks = (zeroAtMark - EachByte) & ~zeroAtMark & HighBits;
        var markAt = sizeof(ulong) - 1;
        if (marks != 0)
        {
            // The digits ahead of the mark move up by a byte, over it.
            markAt = BitOperations.TrailingZeroCount(marks) >> 3;
            var ahead = (1UL << (8 * markAt)) - 1;
            digits = ((digits & ahead) << 8) | (digits & (~ahead << 8));
        }

        var notDigits = (digits | (digits + AboveNine)) & HighBits;
        if (notDigits != 0)
        {
            return -1;
        }

        // Pairs of digits, then fours, then all eight. Both sides of the division are exact, so it rounds correctly.
        digits = ((digits * 10) + (digits >> 8)) & 0x00FF00FF00FF00FF;
        digits = ((digits * 100) + (digits >> 16)) & 0x0000FFFF0000FFFF;
        return (int)((digits * 10_000) + (digits >> 32)) / PowersOfTen[markAt];
    }
}
