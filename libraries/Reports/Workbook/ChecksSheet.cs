using Ostwald.Contracts.Results;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>The formulas' results beside the ledger's. No figure of the workbook depends on this sheet.</summary>
internal sealed class ChecksSheet
{
    private const double RelativeTolerance = 1e-7;
    private const double AbsoluteTolerance = 1e-12;

    public ChecksSheet(
        PlantResult result,
        IEnumerable<BaselineSheet> baselines,
        IEnumerable<ProjectFigures> projects,
        PeriodSheet? period
    )
    {
        List<Check> checks =
        [
            .. baselines.Select(baseline => CheckOf(baseline, result)),
            .. projects.SelectMany(project => ChecksOf(project, result)),
            .. (period?.Figures ?? []).Select(figure => new Check(
                PeriodSheet.Name,
                figure.Field,
                figure.Own,
                figure.Recorded,
                Look.Quantity
            )),
        ];

        Sheet = new Sheet("Checks", [], checks.Count);
        Sheet.Add("Campaign", (_, row) => checks[row].Campaign);
        Sheet.Add("Figure", (_, row) => checks[row].Figure);
        var own = Sheet.Add("This workbook", (_, row) => Entry.Of(checks[row].Own, checks[row].Look));
        var ledger = Sheet.Add("The ledger", (_, row) =>
            Entry.Input(checks[row].Recorded, checks[row].Look, Undefined.Text)
        );
        var agrees = Sheet.Add("Agrees within 1e-7", Look.Whole, row => Agree(own[row], ledger[row]));
        var allAgree = Sum(agrees.Range).Is(checks.Count);
        Verdict = If(allAgree, Term.OfText("Agrees with the ledger"), Term.OfText("DIFFERS from the ledger"));
    }

    public Sheet Sheet { get; }

    public Term Verdict { get; }

    private static Check CheckOf(BaselineSheet baseline, PlantResult result)
    {
        var id = baseline.Hours.Run.Id;
        var recorded = (BaselineResult)result.Campaign(id);
        return new Check(id, "emissionFactor", baseline.EmissionFactor, recorded.EmissionFactor, Look.Factor);
    }

    private static List<Check> ChecksOf(ProjectFigures project, PlantResult result)
    {
        var id = project.Hours.Run.Id;
        var recorded = (ProjectResult)result.Campaign(id);
        List<Check> checks =
        [
            new(id, "emissionFactor", project.EmissionFactor, recorded.EmissionFactor, Look.Factor),
            new(id, "appliedFactor", project.AppliedFactor, recorded.AppliedFactor, Look.Factor),
            new(id, "baselineFactor", project.BaselineFactor, recorded.BaselineFactor, Look.Factor),
            new(id, "creditedAcidTonnes", project.CreditedAcidTonnes, recorded.CreditedAcidTonnes, Look.Quantity),
            new(id, "reductionTonnesCo2e", project.ReductionTonnesCo2e, recorded.ReductionTonnesCo2e, Look.Quantity),
        ];
        foreach (var (year, tonnesCo2e) in recorded.Vintages)
        {
            checks.Add(new Check(id, $"vintages.{year}", project.Vintages[year], tonnesCo2e, Look.Quantity));
        }

        return checks;
    }

    // 1 if both are numbers within the tolerance, or if both are undefined.
    public static Term Agree(Term own, Term recorded)
    {
        var numbers = Count(own, recorded);
        var isClose = Abs(own - recorded) <= (RelativeTolerance * Abs(recorded)) + AbsoluteTolerance;
        return If(numbers.Is(2), If(isClose, 1, 0), If(numbers.Is(0), 1, 0));
    }

    private sealed record Check(string Campaign, string Figure, Term Own, double? Recorded, Look Look);
}
