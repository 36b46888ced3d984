using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.Explaining;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;
using Ostwald.Reports.Documents;
using static Ostwald.Reports.Readable;
using static Ostwald.Reports.Shown;

namespace Ostwald.Reports.Monitoring;

/// <summary>A local day hour by hour, or a local month day by day.</summary>
public static class PeriodReport
{
    private const string Method =
        "Measured N2O is concentration × flow of the operating hours that have both. "
        + "The reduction is this period's share of its campaign's, at the campaign's factors.";

    private static readonly string[] HourHeaders =
    [
        "Hour",
        "Campaign",
        "Use",
        ">N2O, mg/Nm3",
        ">Flow, Nm3/h",
        ">Measured N2O, kg",
        ">Acid, t",
        ">Reduction, t CO2e",
    ];

    private static readonly string[] DayHeaders =
    [
        "Day",
        ">Operating hours",
        ">Downtime, h",
        ">Mean N2O, mg/Nm3",
        ">Mean flow, Nm3/h",
        ">Measured N2O, t",
        ">Acid, t",
        ">Reduction, t CO2e",
    ];

    public static Document Daily(PlantEvidence evidence, DateOnly date) =>
        Of(evidence, $"Daily report: {evidence.Name}, {date:yyyy-MM-dd}", date, date.AddDays(1), HourByHour);

    public static Document Monthly(PlantEvidence evidence, int year, int month)
    {
        var first = new DateOnly(year, month, 1);
        return Of(evidence, $"Monthly report: {evidence.Name}, {first:yyyy-MM}", first, first.AddMonths(1), DayByDay);
    }

    private static Document Of(
        PlantEvidence evidence,
        string title,
        DateOnly first,
        DateOnly end,
        Func<List<HourAccount>, Table> detail
    )
    {
        var ledger = evidence.Ledger;
        var clock = ledger.Operation.Clock;
        var period = new Period(clock.Midnight(first), clock.Midnight(end));
        var runs = ledger.Operation.Campaigns.Where(run => Overlaps(period, run.Start, run.End)).ToList();
        var hours = HoursOf(ledger, runs, period);
        var findings = evidence.Result.Findings.Where(finding =>
            finding.Hours.Any(span => Overlaps(period, span.From, span.To))
        );
        return new Document(
            title,
            evidence.Description,
            WhyProvisional(runs.Select(run => evidence.Result.Campaign(run.Id))),
            [
                new Heading("Operation and emissions", IsChapter: true),
                Headline(hours),
                new Paragraph(Method),
                .. Sections.Charts(hours),
                detail(hours),
                new Heading("Excursions from the envelope"),
                Excursions(ledger, period),
                .. Sections.Tests(evidence, period),
                new Heading("Operations log"),
                OperationsLog(ledger, period),
                new Heading("Findings about these hours"),
                Sections.Findings(findings),
                .. Sections.Hashes(evidence),
            ]
        );
    }

    // Every hour of the period, also those in no campaign.
    private static List<HourAccount> HoursOf(Ledger ledger, List<CampaignRun> runs, Period period)
    {
        var accounts = runs.SelectMany(run => HourAccounts.OfCampaign(ledger, run.Id)).ToDictionary(hour => hour.Start);
        return ledger
            .Operation.Clock.Hours(period.From, period.To)
            .Select(start => accounts.GetValueOrDefault(start) ?? HourAccounts.At(ledger, PlantTime.From(start)))
            .ToList();
    }

    private static KeyFigures Headline(List<HourAccount> hours)
    {
        var monitored = hours.FindAll(hour => Operates(hour) && hour.Use is not (HourUse.History or HourUse.LeftOut));
        var availabilityPercent = monitored.Average(hour => (double?)(IsDown(hour) ? 0 : 100));
        return new KeyFigures(
            ("Operating hours", Number(hours.Count(Operates))),
            ("Availability, %", Number(availabilityPercent, 1)),
            ("Measured N2O, t", Number(Total(hours.Select(MeasuredTonnes)), 3)),
            ("Acid, t", Number(Total(hours.Select(hour => hour.AcidTonnes)), 1)),
            ("Reduction, t CO2e", Number(Total(hours.Select(hour => hour.ReductionTonnesCo2e)), 1))
        );
    }

    private static Table HourByHour(List<HourAccount> hours) => new(HourHeaders, hours.ConvertAll(HourRow));

    private static string[] HourRow(HourAccount hour) =>
        [
            $"{hour.Start:HH:mm zzz}",
            hour.Campaign ?? Absent,
            UseOf(hour.Use),
            Number(hour.ConcentrationMgPerNm3, 1),
            Number(hour.FlowNm3PerHour),
            Number(1000 * MeasuredTonnes(hour), 2),
            Number(hour.AcidTonnes, 2),
            Number(hour.ReductionTonnesCo2e, 2),
        ];

    private static Table DayByDay(List<HourAccount> hours) =>
        new(DayHeaders, [.. hours.GroupBy(hour => hour.Start.LocalDate()).Select(DayRow)]);

    private static string[] DayRow(IGrouping<DateOnly, HourAccount> day)
    {
        var operating = day.Where(Operates).ToList();
        return
        [
            $"{day.Key:yyyy-MM-dd}",
            Number(operating.Count),
            Number(operating.Count(IsDown)),
            Number(operating.Average(hour => hour.ConcentrationMgPerNm3), 1),
            Number(operating.Average(hour => hour.FlowNm3PerHour)),
            Number(Total(day.Select(MeasuredTonnes)), 3),
            Number(Total(day.Select(hour => hour.AcidTonnes)), 1),
            Number(Total(day.Select(hour => hour.ReductionTonnesCo2e)), 1),
        ];
    }

    private static Block Excursions(Ledger ledger, Period period)
    {
        var rows = ledger
            .Conditions.Campaigns.SelectMany(campaign => campaign.Excursions)
            .Where(one => Overlaps(period, one.From, one.To))
            .Select(one => new[] { Time(one.From), Time(one.To), string.Join(", ", one.Causes) });
        return Table.Of(["From", "To", "Causes"], rows, "No hour was outside the envelope.");
    }

    private static Block OperationsLog(Ledger ledger, Period period)
    {
        var clock = ledger.Operation.Clock;
        var rows = new List<string[]>();
        foreach (var entry in ledger.Plant.Records.OfType<OperationRecord>().OrderBy(one => clock.Resolve(one.Time)))
        {
            var start = clock.Resolve(entry.Time);
            DateTimeOffset? end = entry.End is { } stated ? clock.Resolve(stated) : null;

            // An entry without an end lasts an instant.
            if (Overlaps(period, start, end ?? start.AddTicks(1)))
            {
                rows.Add([Time(start), Time(end), OstwaldJson.NameOf(entry.Kind), entry.Description]);
            }
        }

        return Table.Of(["From", "To", "Kind", "Description"], rows, "Nothing is logged for this period.");
    }

    private static bool Overlaps(Period period, DateTimeOffset from, DateTimeOffset to) =>
        from < period.To && to > period.From;

    private static bool Operates(HourAccount hour) =>
        hour.Use is not (HourUse.NotOperating or HourUse.OutsideCampaigns);

    private static bool IsDown(HourAccount hour) => hour.Use is HourUse.Substituted or HourUse.Unsubstituted;

    private static double? MeasuredTonnes(HourAccount hour) =>
        Operates(hour) && hour is { ConcentrationMgPerNm3: { } concentration, FlowNm3PerHour: { } flow }
            ? Gas.N2oTonnes(concentration, flow)
            : null;
}
