using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;

namespace Ostwald.Reports.Fleet;

/// <summary>One plant's tonnes of CO2e in one vintage. Every page and export of the fleet adds up these.</summary>
/// <param name="Calculated">In the plant's latest result, signed or not.</param>
/// <param name="Provisional">The part of those that rests on an open campaign.</param>
/// <param name="Verified">Whole tonnes on statements that hold.</param>
/// <param name="RestatementPending">Whole tonnes on statements that no longer hold. They are no part of any
/// sum.</param>
/// <param name="NotYetVerified">The part of the calculated tonnes that is final, and in no statement that
/// holds.</param>
public sealed record VintageTonnes(
    int Vintage,
    double Calculated,
    double Provisional,
    long Verified,
    long RestatementPending,
    double NotYetVerified
)
{
    /// <param name="statements">The plant's own.</param>
    public static List<VintageTonnes> Of(PlantResult result, IEnumerable<SignedStatement> statements)
    {
        var byStatus = statements.ToLookup(signed => signed.Status, signed => signed.Statement);
        var verified = byStatus[StatementStatus.Verified];
        var pending = byStatus[StatementStatus.RestatementPending];
        var open = result.Campaigns.OfType<ProjectResult>().Where(project => project.Provisional).ToList();

        // A correction can leave a signed vintage with no calculated tonnes, and it must still be listed.
        var signedVintages = verified.Concat(pending).SelectMany(statement => statement.Vintages.Keys);
        return [.. result.Vintages.Keys.Union(signedVintages).Order().Select(In)];

        VintageTonnes In(int vintage)
        {
            var calculated = result.Vintages.GetValueOrDefault(vintage);
            var provisional = open.Sum(project => project.Vintages.GetValueOrDefault(vintage));
            var unrounded = verified.Sum(statement =>
                ((ProjectResult)statement.Figures).Vintages.GetValueOrDefault(vintage)
            );
            return new VintageTonnes(
                vintage,
                calculated,
                provisional,
                verified.Sum(statement => statement.Vintages.GetValueOrDefault(vintage)),
                pending.Sum(statement => statement.Vintages.GetValueOrDefault(vintage)),
                Math.Round(calculated - provisional - unrounded, 6) + 0.0
            );
        }
    }
}
