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

    public static Block Vintages(SortedDictionary<int, double> vintages) =>
        Table.Of(
            ["Vintage", ">Reduction, t CO2e"],
            vintages.Select(year => new[] { $"{year.Key}", Number(year.Value, 3) }),
            "No tonnes are credited to any vintage."
        );

    public Block[] Blocks() =>
        [
            new Heading($"Campaign {run.Id}: {KindOf(figures)}", IsChapter: true),
            Headline(),
            new Paragraph(
                $"From {run.Start.Shown()} to {run.End.Shown()}{(run.Campaign.Open ? ", and still open" : "")}. {Gauze()}"
            ),
            .. Sections.Charts(hours),
            .. figures is ProjectResult project ? new[] { new Heading("Vintages"), Vintages(project.Vintages) } : [],
            new Heading("Findings"),
            Sections.Findings(evidence.Result.Findings.Where(finding => finding.Campaign == run.Id)),
            .. ReferenceFindings(),
            new Heading("Operating envelope"),
            Envelope(),
            new Heading("Hours and downtime"),
            Table.Of(
                ["Use of the hour", ">Hours", ">Acid, t", ">N2O counted, t"],
                hours
                    .GroupBy(hour => hour.Use)
                    .OrderBy(use => use.Key)
                    .Select(use => Totals([UseOf(use.Key)], [.. use])),
                "The campaign has no hours yet."
            ),
            Downtime(),
            .. Sections.Tests(evidence, new Period(run.Start, run.End)),
            Table.Of(
                ["Test", "Channel", "Effect on this campaign", ">Hours"],
                ((figures as MeasuredResult)?.QualityEffects ?? []).Select(effect =>
                    new[]
                    {
                        effect.Test,
                        OstwaldJson.NameOf(effect.Channel),
                        effect.Effect == QualityEffectKind.CorrectedForLateTest
                            ? "corrected for a late test"
                            : OstwaldJson.NameOf(effect.Effect),
                        Number(effect.Hours),
                    }
                ),
                "No test changed this campaign's hours."
            ),
            .. Calculation(Equations.Explain(ledger, run.Id)),
        ];

    private static string[] Totals(string[] first, List<HourAccount> some) =>
        [
            .. first,
            Number(some.Count),
            Number(Total(some.Select(hour => hour.AcidTonnes)), 1),
            Number(Total(some.Select(hour => hour.N2oTonnes)), 3),
        ];

    private static Block[] Bridge(string title, string unit, int decimals, IReadOnlyList<BridgeStep> steps) =>
        steps.Count == 0
            ? []
            :
            [
                new Heading(title),
                new Table(
                    ["Step", $">Change, {unit}", $">Total, {unit}", "Clause"],
                    [
                        .. steps.Select(step =>
                            new[]
                            {
                                step.Description,
                                Number(step.Change, decimals),
                                Number(step.Total, decimals),
                                step.Clause,
                            }
                        ),
                    ]
                ),
            ];

    // The envelope has a table of its own.
    private static Block[] Calculation(Explanation explanation) =>
        [
            new Heading("Calculation"),
            new Table(
                ["Equation", "Numbers", ">Result", "Unit", "Clause"],
                [
                    .. explanation
                        .Figures.Where(figure =>
                            !figure.Name.EndsWith(".min", StringComparison.Ordinal)
                            && !figure.Name.EndsWith(".max", StringComparison.Ordinal)
                        )
                        .Select(figure =>
                            new[]
                            {
                                $"{(figure.Name.StartsWith("baseline.", StringComparison.Ordinal) ? "Baseline: " : "")}{figure.Equation}",
                                figure.Numbers,
                                figure.Value is null ? "undefined" : $"{figure.Value:G8}",
                                figure.Unit,
                                figure.Clause,
                            }
                        ),
                ]
            ),
            .. Bridge("From the measured mass to the campaign's N2O", "t N2O", 3, explanation.MassBridge),
            .. Bridge("From the measured mass to the credited tonnes", "t CO2e", 1, explanation.Bridge),
        ];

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

    private string Gauze() =>
        run.Campaign.Gauze is not { } gauze
            ? "Its gauze is not recorded."
            : $"Gauze: {string.Join(", ", (gauze.Composition?.Select(metal => $"{metal.Key} {metal.Value}%") ?? []).Append(gauze.Supplier).Append(gauze.Justification).OfType<string>().DefaultIfEmpty("not described"))}.";

    private Block[] ReferenceFindings() =>
        figures is ProjectResult
        && ledger.Reference is { Id: var id }
        && evidence.Result.Findings.Where(finding => finding.Campaign == id).ToList() is { Count: > 0 } findings
            ? [new Heading($"Findings about baseline {id}, on which this campaign rests"), Sections.Findings(findings)]
            : [];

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
            [
                .. from parameter in EnvelopeParameter.All
                let range = parameter.In(ledger.Envelope)
                let values = run.Hours.Select(hour => hour.Hour[parameter.Channel]).ToList()
                let standings = run.Hours.ToLookup(hour => parameter.StatusOf(hour.Hour, ledger.Envelope))
                select new[]
                {
                    NameOf(parameter),
                    Number(range?.Min, 3),
                    Number(range?.Max, 3),
                    Number(values.Min(), 3),
                    Number(values.Max(), 3),
                    Number(standings[LimitStatus.Low].Count()),
                    Number(standings[LimitStatus.High].Count()),
                    Number(standings[LimitStatus.Missing].Count()),
                },
            ]
        );

    private Block Downtime()
    {
        var down = hours.Where(hour => hour.Use is HourUse.Substituted or HourUse.Unsubstituted).ToList();
        return Table.Of(
            ["Downtime from", "To", "Treatment", ">Hours", ">Acid, t", ">N2O counted, t"],
            from use in down.GroupBy(hour => hour.Use)
            from period in Periods.OfHours(use.Select(hour => hour.Start))
            orderby period.From
            select Totals(
                [Time(period.From), Time(period.To), UseOf(use.Key)],
                down.FindAll(hour => hour.Start >= period.From && hour.Start < period.To)
            ),
            "The measuring system had no downtime."
        );
    }
}
