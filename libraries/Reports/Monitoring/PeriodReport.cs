using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Explaining;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;
using Ostwald.Reports.Documents;
using static Ostwald.Reports.Readable;
using static Ostwald.Reports.Shown;

namespace Ostwald.Reports.Monitoring;

/// <summary>A local day hour by hour, or a local month day by day.</summary>
public static class PeriodReport
{
    public static Document Daily(PlantEvidence evidence, DateOnly date) =>
        Of(evidence, $"Daily report: {evidence.Name}, {date:yyyy-MM-dd}", date, date.AddDays(1), hours => new Table(
            [
                "Hour",
                "Campaign",
                "Use",
                ">N2O, mg/Nm3",
                ">Flow, Nm3/h",
                ">Measured N2O, kg",
                ">Acid, t",
                ">Reduction, t CO2e",
            ],
            [
                .. hours.Select(hour =>
                    new[]
                    {
                        $"{hour.Start:HH:mm zzz}",
                        hour.Campaign ?? Absent,
                        UseOf(hour.Use),
                        Number(hour.ConcentrationMgPerNm3, 1),
                        Number(hour.FlowNm3PerHour),
                        Number(1000 * MeasuredTonnes(hour), 2),
                        Number(hour.AcidTonnes, 2),
                        Number(hour.ReductionTonnesCo2e, 2),
                    }
                ),
            ]
        ));

    public static Document Monthly(PlantEvidence evidence, int year, int month)
    {
        var first = new DateOnly(year, month, 1);
        return Of(
            evidence,
            $"Monthly report: {evidence.Name}, {first:yyyy-MM}",
            first,
            first.AddMonths(1),
            hours => new Table(
                [
                    "Day",
                    ">Operating hours",
                    ">Downtime, h",
                    ">Mean N2O, mg/Nm3",
                    ">Mean flow, Nm3/h",
                    ">Measured N2O, t",
                    ">Acid, t",
                    ">Reduction, t CO2e",
                ],
                [
                    .. from day in hours.GroupBy(hour => hour.Start.LocalDate())
                    let operating = day.Where(Operates).ToList()
                    select new[]
                    {
                        $"{day.Key:yyyy-MM-dd}",
                        Number(operating.Count),
                        Number(operating.Count(IsDown)),
                        Number(operating.Average(hour => hour.ConcentrationMgPerNm3), 1),
                        Number(operating.Average(hour => hour.FlowNm3PerHour)),
                        Number(Total(day.Select(MeasuredTonnes)), 3),
                        Number(Total(day.Select(hour => hour.AcidTonnes)), 1),
                        Number(Total(day.Select(hour => hour.ReductionTonnesCo2e)), 1),
                    },
                ]
            )
        );
    }

    private static bool Operates(HourAccount hour) =>
        hour.Use is not (HourUse.NotOperating or HourUse.OutsideCampaigns);

    private static bool IsDown(HourAccount hour) => hour.Use is HourUse.Substituted or HourUse.Unsubstituted;

    private static double? MeasuredTonnes(HourAccount hour) =>
        Operates(hour) && (hour.ConcentrationMgPerNm3, hour.FlowNm3PerHour) is ({ } concentration, { } flow)
            ? Gas.N2oTonnes(concentration, flow)
            : null;

    private static Document Of(
        PlantEvidence evidence,
        string title,
        DateOnly first,
        DateOnly end,
        Func<List<HourAccount>, Table> detail
    )
    {
        var (ledger, clock) = (evidence.Ledger, evidence.Ledger.Operation.Clock);
        var period = new Period(clock.Midnight(first), clock.Midnight(end));
        bool Overlaps(DateTimeOffset from, DateTimeOffset to) => from < period.To && to > period.From;
        var runs = ledger.Operation.Campaigns.Where(run => Overlaps(run.Start, run.End)).ToList();
        var inCampaigns = runs.SelectMany(run => HourAccounts.OfCampaign(ledger, run.Id))
            .ToDictionary(hour => hour.Start);
        var hours = clock
            .Hours(period.From, period.To)
            .Select(start => inCampaigns.GetValueOrDefault(start) ?? HourAccounts.At(ledger, PlantTime.From(start)))
            .ToList();
        var measurable = hours.FindAll(hour => Operates(hour) && hour.Use is not (HourUse.History or HourUse.LeftOut));
        return new Document(
            title,
            evidence.Description,
            WhyProvisional(runs.Select(run => evidence.Result.Campaign(run.Id))),
            [
                new Heading("Operation and emissions", IsChapter: true),
                new KeyFigures(
                    ("Operating hours", Number(hours.Count(Operates))),
                    ("Availability, %", Number(measurable.Average(hour => (double?)(IsDown(hour) ? 0 : 100)), 1)),
                    ("Measured N2O, t", Number(Total(hours.Select(MeasuredTonnes)), 3)),
                    ("Acid, t", Number(Total(hours.Select(hour => hour.AcidTonnes)), 1)),
                    ("Reduction, t CO2e", Number(Total(hours.Select(hour => hour.ReductionTonnesCo2e)), 1))
                ),
                new Paragraph(
                    "Measured N2O is concentration × flow of the operating hours that have both. The reduction is this period's share of its campaign's, at the campaign's factors."
                ),
                .. Sections.Charts(hours),
                detail(hours),
                new Heading("Excursions from the envelope"),
                Table.Of(
                    ["From", "To", "Causes"],
                    ledger
                        .Conditions.Campaigns.SelectMany(campaign => campaign.Excursions)
                        .Where(excursion => Overlaps(excursion.From, excursion.To))
                        .Select(excursion =>
                            new[] { Time(excursion.From), Time(excursion.To), string.Join(", ", excursion.Causes) }
                        ),
                    "No hour was outside the envelope."
                ),
                .. Sections.Tests(evidence, period),
                new Heading("Operations log"),
                Table.Of(
                    ["From", "To", "Kind", "Description"],
                    from entry in ledger.Plant.Records.OfType<OperationRecord>()
                    let start = clock.Resolve(entry.Time)
                    let stop = entry.End is { } stated ? clock.Resolve(stated) : (DateTimeOffset?)null
                    where Overlaps(start, stop ?? start.AddTicks(1))
                    orderby start
                    select new[] { Time(start), Time(stop), OstwaldJson.NameOf(entry.Kind), entry.Description },
                    "Nothing is logged for this period."
                ),
                new Heading("Findings about these hours"),
                Sections.Findings(
                    evidence.Result.Findings.Where(finding => finding.Hours.Any(span => Overlaps(span.From, span.To)))
                ),
                .. Sections.Hashes(evidence),
            ]
        );
    }
}
