namespace Ostwald.Tables.Files;

/// <summary>The stated limits. A plant-year at 2 seconds is 1.2 GB, in lines of about 80 bytes.</summary>
public static class FileLimits
{
    public const long MaxFileBytes = 8L << 30;
    public const long MaxExpandedBytes = 32L << 30;
    public const int MaxExpansionRatio = 200;
    public const long FreelyExpandedBytes = 16L << 20;
    public const long MaxWorkbookBytes = 128L << 20;
    public const int MaxArchiveEntries = 10_000;
    public const int MaxLineBytes = 256 << 10;
    public const int MaxColumns = 4096;
    public const int MaxHeaderLine = 100;

    /// <summary>In one file, repeats included. Every channel at ten readings a second gives 684,000.</summary>
    public const int MaxReadingsPerHour = 1_000_000;

    public static long AllowedExpansion(long packedBytes) =>
        Math.Clamp(packedBytes * MaxExpansionRatio, FreelyExpandedBytes, MaxExpandedBytes);
}
