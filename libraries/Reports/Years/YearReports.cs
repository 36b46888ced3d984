using Ostwald.Crediting.Annual;

namespace Ostwald.Reports.Years;

internal static class YearReports
{
    public static string? WhyProvisional(PlantEvidence evidence, ReportedYear year) =>
        evidence.Now < year.Span.To ? "The year is not over, so its figures will change."
        : year.AwaitsReadings ? "The plant's readings end before the year does."
        : null;
}
