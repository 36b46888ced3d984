using Ostwald.Contracts.Results;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>The formulas' results beside the ledger's. No figure of the workbook depends on this sheet.</summary>
internal sealed class ChecksSheet
{
    private const double RelativeTolerance = 1e-7;
    private const double AbsoluteTolerance = 1e-12;

    public ChecksSheet(PlantResult result, IEnumerable<BaselineSheet> baselines, IEnumerable<ProjectFigures> projects)
    {
        List<(string Campaign, string Figure, Term Own, double? Recorded, Look Look)> checks =
        [
            .. baselines.Select(baseline =>
                (
                    baseline.Hours.Run.Id,
                    "emissionFactor",
                    baseline.EmissionFactor,
                    ((BaselineResult)result.Campaign(baseline.Hours.Run.Id)).EmissionFactor,
                    Look.Factor
                )
            ),
        ];
        foreach (var project in projects)
        {
            var recorded = (ProjectResult)result.Campaign(project.Hours.Run.Id);
            checks.AddRange([
                (recorded.Id, "emissionFactor", project.EmissionFactor, recorded.EmissionFactor, Look.Factor),
                (recorded.Id, "appliedFactor", project.AppliedFactor, recorded.AppliedFactor, Look.Factor),
                (recorded.Id, "baselineFactor", project.BaselineFactor, recorded.BaselineFactor, Look.Factor),
                (
                    recorded.Id,
                    "creditedAcidTonnes",
                    project.CreditedAcidTonnes,
                    recorded.CreditedAcidTonnes,
                    Look.Quantity
                ),
                (
                    recorded.Id,
                    "reductionTonnesCo2e",
                    project.ReductionTonnesCo2e,
                    recorded.ReductionTonnesCo2e,
                    Look.Quantity
                ),
                .. recorded.Vintages.Select(year =>
                    (
                        recorded.Id,
                        $"vintages.{year.Key}",
                        project.Vintages[year.Key],
                        (double?)year.Value,
                        Look.Quantity
                    )
                ),
            ]);
        }

        Sheet = new Sheet("Checks", [], checks.Count);
        Sheet.Add("Campaign", (_, row) => checks[row].Campaign);
        Sheet.Add("Figure", (_, row) => checks[row].Figure);
        var own = Sheet.Add("This workbook", (_, row) => Entry.Of(checks[row].Own, checks[row].Look));
        var ledger = Sheet.Add("The ledger", (_, row) =>
            Entry.Input(checks[row].Recorded, checks[row].Look, Undefined.Words)
        );
        var agrees = Sheet.Add("Agrees within 1e-7", Look.Whole, row =>
            If(
                Count(own[row], ledger[row]).Is(2),
                If(Abs(own[row] - ledger[row]) <= (RelativeTolerance * Abs(ledger[row])) + AbsoluteTolerance, 1, 0),
                If(Count(own[row], ledger[row]).Is(0), 1, 0)
            )
        );
        Verdict = If(
            Sum(agrees.Range).Is(checks.Count),
            Term.Say("Agrees with the ledger"),
            Term.Say("DIFFERS from the ledger")
        );
    }

    public Sheet Sheet { get; }

    public Term Verdict { get; }
}
