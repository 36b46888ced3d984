using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.Explaining;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Time;
using Ostwald.Reports.Documents;
using static Ostwald.Reports.Readable;
using static Ostwald.Reports.Shown;

namespace Ostwald.Reports.Monitoring;

/// <summary>All that a monitoring report says of one campaign.</summary>
internal sealed class CampaignChapter(PlantEvidence evidence, CampaignResult figures)
{
    private readonly Ledger ledger = evidence.Ledger;
    private readonly CampaignRun run = evidence.Ledger.Run(figures.Id);
    private readonly IReadOnlyList<HourAccount> hours = HourAccounts.OfCampaign(evidence.Ledger, figures.Id);

    private readonly Explanation explanation = Equations.Explain(evidence.Ledger, figures.Id);

    public Block[] Blocks() =>
        [
            new Heading($"Campaign {run.Id}: {KindOf(figures)}", IsChapter: true),
            Headline(),
            new Paragraph($"{Dates()} {Gauze()}"),
            .. Sections.Charts(hours),
            .. Vintages(),
            new Heading("Findings"),
            Sections.Findings(FindingsAbout(run.Id)),
            .. ReferenceFindings(),
            new Heading("Reconciliation"),
            Sections.Reconciliation(explanation.Reconciliation),
            .. ledger.Methodology.HasBaselineCampaign
                ? [new Heading("Operating envelope"), Envelope()]
                : Array.Empty<Block>(),
            new Heading("Hours and downtime"),
            HoursByUse(),
            Downtime(),
            .. Sections.Tests(evidence, new Period(run.Start, run.End)),
            TestEffects(),
            .. CalculationSection.Of(explanation),
        ];

    // The cells under "Hours", "Acid, t" and "N2O counted, t".
    private static string[] Totals(List<HourAccount> some) =>
        [
            Number(some.Count),
            Number(Total(some.Select(hour => hour.AcidTonnes)), 1),
            Number(Total(some.Select(hour => hour.N2oTonnes)), 3),
        ];

    private static string[] EffectRow(QualityEffect effect)
    {
        var what =
            effect.Effect == QualityEffectKind.CorrectedForLateTest
                ? "corrected for a late test"
                : OstwaldJson.NameOf(effect.Effect);
        return [effect.Test, OstwaldJson.NameOf(effect.Channel), what, Number(effect.Hours)];
    }

    private KeyFigures Headline() =>
        figures switch
        {
            ProjectResult project => new(
                ("Reduction, t CO2e", Number(project.ReductionTonnesCo2e, 1)),
                ("Baseline factor, kg/t", KgPerTonne(project.BaselineFactor)),
                ("Applied factor, kg/t", KgPerTonne(project.AppliedFactor)),
                ("Credited acid, t", Number(project.CreditedAcidTonnes))
            ),
            BaselineResult baseline => new(
                ("Baseline factor, kg/t", KgPerTonne(baseline.EmissionFactor)),
                ("N2O, t", Number(baseline.N2oTonnes, 2)),
                ("Acid, t", Number(baseline.AcidTonnes)),
                ("Operating hours", Number(baseline.OperatingHours))
            ),
            _ => new(("Acid, t", Number(figures.AcidTonnes)), ("Operating hours", Number(figures.OperatingHours))),
        };

    private string Dates()
    {
        var stillOpen = run.Campaign.Open ? ", and still open" : "";
        return $"From {run.Start.Shown()} to {run.End.Shown()}{stillOpen}.";
    }

    private string Gauze()
    {
        var gauze = run.Campaign.Gauze;
        if (gauze is null)
        {
            return "Its gauze is not recorded.";
        }

        var metals = gauze.Composition?.Select(metal => $"{metal.Key} {metal.Value}%") ?? [];
        string?[] parts = [.. metals, gauze.Supplier, gauze.Justification];
        var known = parts.OfType<string>().DefaultIfEmpty("not described");
        return $"Gauze: {string.Join(", ", known)}.";
    }

    private Block[] Vintages() =>
        figures is ProjectResult project ? [new Heading("Vintages"), Sections.Vintages(project.Vintages)] : [];

    private List<Finding> FindingsAbout(string campaign) =>
        [.. evidence.Result.Findings.Where(finding => finding.Names(campaign))];

    private Block[] ReferenceFindings()
    {
        if (
            figures is not ProjectResult
            || !ledger.Methodology.HasBaselineCampaign
            || ledger.Reference is not { } reference
        )
        {
            return [];
        }

        var findings = FindingsAbout(reference.Id);
        var heading = new Heading($"Findings about baseline {reference.Id}, on which this campaign rests");
        return findings.Count == 0 ? [] : [heading, Sections.Findings(findings)];
    }

    private Table Envelope() =>
        new(
            [
                "Parameter",
                ">Lowest permitted",
                ">Highest permitted",
                ">Lowest hour",
                ">Highest hour",
                ">Hours low",
                ">Hours high",
                ">Hours missing",
            ],
            [.. EnvelopeParameter.All.Select(EnvelopeRow)]
        );

    private string[] EnvelopeRow(EnvelopeParameter parameter)
    {
        var range = parameter.In(ledger.Envelope);
        var values = run.Hours.Select(hour => hour.Hour[parameter.Channel]).ToList();
        var byStatus = run.Hours.ToLookup(hour => parameter.StatusOf(hour.Hour, ledger.Envelope));
        return
        [
            NameOf(parameter),
            Number(range?.Min, 3),
            Number(range?.Max, 3),
            Number(values.Min(), 3),
            Number(values.Max(), 3),
            Number(byStatus[LimitStatus.Low].Count()),
            Number(byStatus[LimitStatus.High].Count()),
            Number(byStatus[LimitStatus.Missing].Count()),
        ];
    }

    private Block HoursByUse()
    {
        var rows = new List<string[]>();
        foreach (var use in hours.GroupBy(hour => hour.Use).OrderBy(use => use.Key))
        {
            rows.Add([UseOf(use.Key), .. Totals(use.ToList())]);
        }

        string[] headers = ["Use of the hour", ">Hours", ">Acid, t", ">N2O counted, t"];
        return Table.Of(headers, rows, "The campaign has no hours yet.");
    }

    private Block Downtime()
    {
        var down = hours.Where(hour => hour.Use is HourUse.Substituted or HourUse.Unsubstituted).ToList();
        string[] Row(Period period, HourUse use)
        {
            var within = down.FindAll(hour => hour.Start >= period.From && hour.Start < period.To);
            return [Time(period.From), Time(period.To), UseOf(use), .. Totals(within)];
        }

        var rows =
            from use in down.GroupBy(hour => hour.Use)
            from period in Periods.OfHours(use.Select(hour => hour.Start))
            orderby period.From
            select Row(period, use.Key);
        string[] headers = ["Downtime from", "To", "Treatment", ">Hours", ">Acid, t", ">N2O counted, t"];
        return Table.Of(headers, rows, "The measuring system had no downtime.");
    }

    private Block TestEffects()
    {
        var effects = (figures as MeasuredResult)?.QualityEffects ?? [];
        string[] headers = ["Test", "Channel", "Effect on this campaign", ">Hours"];
        return Table.Of(headers, effects.Select(EffectRow), "No test changed this campaign's hours.");
    }
}
