using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.MonitoringPeriods;
using Ostwald.Reports.Documents;
using static Ostwald.Reports.Shown;

namespace Ostwald.Reports.Monitoring.Chapters;

/// <summary>Baseline, project and leakage emissions, the whole tonnes, and the comparison with the estimate.</summary>
internal static class ReductionsChapter
{
    public static Block[] Of(PlantEvidence evidence, ReportScope scope)
    {
        var chapter = new Heading("Emission reductions", IsChapter: true);
        if (scope.Parts.Count == 0)
        {
            return [chapter, new Paragraph("No project campaign lies in this time, so nothing is credited.")];
        }

        string[] headers =
        [
            "Campaign",
            ">Operating hours",
            ">Credited acid, t",
            ">Baseline emissions, t CO2e",
            ">Project emissions, t CO2e",
            ">Reduction, t CO2e",
        ];
        return
        [
            chapter,
            new KeyFigures(
                ("Baseline emissions, t CO2e", Number(Total(scope.Parts.Select(part => part.BaselineTonnesCo2e)), 1)),
                ("Project emissions, t CO2e", Number(Total(scope.Parts.Select(part => part.ProjectTonnesCo2e)), 1)),
                ("Leakage, t CO2e", Number(0)),
                ("Net reduction, t CO2e", Number(scope.ReductionTonnesCo2e, 1))
            ),
            new Table(headers, [.. scope.Parts.Select(PartRow)]),
            new Heading("Whole tonnes"),
            WholeTonnes(scope),
            new Heading("Comparison with the ex-ante estimate"),
            .. ExAnte(evidence, scope),
        ];
    }

    private static string[] PartRow(PeriodPart part) =>
        [
            part.Id,
            Number(part.OperatingHours),
            Number(part.CreditedAcidTonnes, 1),
            Number(part.BaselineTonnesCo2e, 1),
            Number(part.ProjectTonnesCo2e, 1),
            Number(part.ReductionTonnesCo2e, 1),
        ];

    private static Block WholeTonnes(ReportScope scope)
    {
        var vintages = VintageSums.Of(scope.Parts.Select(part => part.Vintages));
        var rows = vintages.Select(year =>
            new[] { $"{year.Key}", Number(year.Value, 3), Number(Math.Floor(year.Value)) }
        );
        string[] total = ["Total", Number(vintages.Values.Sum(), 3), Number(vintages.Values.Sum(Math.Floor))];
        return Table.Of(
            ["Vintage", ">Reduction, t CO2e", ">Whole tonnes, rounded down"],
            vintages.Count == 0 ? [] : rows.Append(total),
            "No tonnes are credited to any vintage."
        );
    }

    private static Block[] ExAnte(PlantEvidence evidence, ReportScope scope)
    {
        var estimate = evidence.Ledger.Plant.Project?.ExAnte;
        var shares = CreditedShares(evidence.Ledger, scope.Span);
        var lacking = shares.Keys.Where(year => estimate?.TonnesCo2eByYear.ContainsKey(year) != true).ToList();
        if (estimate is null || lacking.Count > 0)
        {
            var years = lacking.Count == 0 ? "" : $" for {string.Join(", ", lacking)}";
            return [new Paragraph($"{Missing}: no ex-ante estimate is entered{years}.")];
        }

        var expected = shares.Sum(year => year.Value * estimate.TonnesCo2eByYear[year.Key]);
        var difference = scope.ReductionTonnesCo2e - expected;
        var excess = difference > 0 ? " The reduction exceeds the estimate, and a verifier will ask why." : "";
        return
        [
            new KeyFigures(
                ("Estimated, t CO2e", Number(expected, 1)),
                ("Achieved, t CO2e", Number(scope.ReductionTonnesCo2e, 1)),
                ("Difference, t CO2e", Number(difference, 1)),
                ("Difference, %", Number(expected == 0 ? null : 100 * difference / expected, 1))
            ),
            new Paragraph(
                "Each year's estimate is spread evenly over its credited days. Source: "
                    + $"{OrMissing(estimate.Source)}.{excess}"
            ),
        ];
    }

    // For each calendar year, the share of its credited time that lies in the span.
    private static Dictionary<int, double> CreditedShares(Ledger ledger, Period span)
    {
        var clock = ledger.Operation.Clock;
        var start = clock.Midnight(ledger.Plant.CreditingStart);
        var end = ledger.Plant.CreditingEnd is { } last ? clock.Midnight(last) : DateTimeOffset.MaxValue;
        var shares = new Dictionary<int, double>();
        for (var year = span.From.Year; year <= span.To.Year; year++)
        {
            var calendarYear = new Period(clock.Midnight(new(year, 1, 1)), clock.Midnight(new(year + 1, 1, 1)));
            var credited = Common(calendarYear, new Period(start, end));
            var inSpan = Common(credited, span);
            if (inSpan.To > inSpan.From)
            {
                shares[year] = (inSpan.To - inSpan.From) / (credited.To - credited.From);
            }
        }

        return shares;
    }

    private static Period Common(Period left, Period right) =>
        new(left.From > right.From ? left.From : right.From, left.To < right.To ? left.To : right.To);
}
