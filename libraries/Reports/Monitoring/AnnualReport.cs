using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Reports.Documents;
using static Ostwald.Reports.Readable;
using static Ostwald.Reports.Shown;

namespace Ostwald.Reports.Monitoring;

/// <summary>A local calendar year's emissions under the EU ETS.</summary>
public static class AnnualReport
{
    private const string Method =
        "N2O is concentration × flow, added over the year's hours. An hour needs 80% of its readings, "
        + "and a missing value is the year's mean plus two standard deviations. "
        + "N2O is rounded to three decimals, multiplied by 265, and rounded to whole tonnes. "
        + "None of this depends on crediting.";

    public static Document Of(PlantEvidence evidence, int year)
    {
        var ledger = evidence.Ledger;
        var clock = ledger.Operation.Clock;
        var annual = evidence.Inputs.Annual(year);
        var period = new Period(clock.Midnight(new DateOnly(year, 1, 1)), clock.Midnight(new DateOnly(year + 1, 1, 1)));
        var isComplete = ledger.Operation.Hours.End >= period.To;
        return new Document(
            $"Annual emissions: {evidence.Name}, {year}",
            $"Plant '{ledger.Plant.Id}', under Regulation (EU) 2018/2066.{evidence.SyntheticNote}",
            isComplete ? null : "The plant's readings end before the year does.",
            [
                new Heading("Emissions", IsChapter: true),
                Headline(annual),
                DataQuality(annual),
                new Paragraph(Method),
                new Heading("Outages of over five days"),
                Outages(annual),
                .. Sections.Tests(evidence, period),
                new Heading("Findings"),
                Sections.Findings(annual.Findings),
                .. Sections.Hashes(evidence),
            ]
        );
    }

    private static KeyFigures Headline(AnnualResult annual) =>
        new(
            ("N2O, t", Number(annual.N2oTonnes, 3)),
            ("CO2e, t", Number(annual.Co2eTonnes)),
            ("Mean N2O, kg/h", Number(annual.MeanKgPerHour, 2)),
            ("Tier met", annual.Tier is { } tier ? $"{tier}" : "none")
        );

    private static Table DataQuality(AnnualResult annual) =>
        new(
            ["Figure", ">Value"],
            [
                ["Operating hours", Number(annual.OperatingHours)],
                ["Of which substituted", Number(annual.SubstitutedHours)],
                ["Expanded uncertainty, %", Number(annual.ExpandedUncertaintyPercent, 2)],
            ]
        );

    private static Block Outages(AnnualResult annual)
    {
        var rows = annual.Outages.Select(outage => new[] { Time(outage.From), Time(outage.To) });
        return Table.Of(["From", "To"], rows, "There was none.");
    }
}
