using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.SharedRules;

namespace Ostwald.Reports.Fleet;

/// <summary>A row for each plant and vintage: what was calculated, beside what was signed.</summary>
public sealed class FleetSummary(IReadOnlyList<PlantResult> results, IReadOnlyList<VerifiedReduction> signed)
{
    private static readonly string[] Headers = ["plant", "name", "methodology", "synthetic", "vintage", "calculatedTonnesCo2e", "provisionalTonnesCo2e", "verifiedTonnesCo2e", "restatementPendingTonnesCo2e"];

    public string AsCsv() => Csv.Of(Headers, Rows());

    // A correction can leave a signed vintage with no calculated tonnes, and it must still be listed.
    private IEnumerable<object?[]> Rows() =>
        from result in results.OrderBy(result => result.Plant, StringComparer.Ordinal)
        let statements = signed.Where(row => row.Plant == result.Plant && row.Status != StatementStatus.Superseded).ToList()
        from vintage in result.Vintages.Keys.Union(statements.Select(row => row.Vintage)).Order()
        let tonnes = statements.Where(row => row.Vintage == vintage).ToLookup(row => row.Status, row => row.TonnesCo2e)
        select new object?[]
        {
            result.Plant, result.Name, result.Methodology, result.Synthetic, vintage, result.Vintages.GetValueOrDefault(vintage),
            result.Campaigns.OfType<ProjectResult>().Where(project => project.Provisional).Sum(project => project.Vintages.GetValueOrDefault(vintage)),
            tonnes[StatementStatus.Verified].Sum(), tonnes[StatementStatus.RestatementPending].Sum(),
        };
}
