using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>Limits are inclusive, and a value within 1e-9 (relative) of one is on it.</summary>
internal static class Limits
{
    private const double RelativeTolerance = 1e-9;

    public static Term Lowest(Term limit) => limit - (RelativeTolerance * Abs(limit));

    public static Term Highest(Term limit) => limit + (RelativeTolerance * Abs(limit));
}
