using Ostwald.Contracts.Findings;

namespace Ostwald.Plants.Methodologies;

/// <summary>
/// A check of Ostwald's own, which no methodology asks for and no setting loosens. It changes no figure.
/// </summary>
/// <param name="Topic">The part of the methodology that the check guards.</param>
public sealed record CrossCheck(string Code, Topic Topic, string Remedy, Severity Severity = Severity.Blocking)
{
    private const string ClausePrefix = "Ostwald's cross-check of ";

    public static bool Raised(Finding finding) => finding.Clause.StartsWith(ClausePrefix, StringComparison.Ordinal);

    public static string ClauseFor(string guardedClause) => ClausePrefix + guardedClause;

    /// <param name="campaign">Null when the finding concerns the whole plant.</param>
    public Finding Raise(Methodology methodology, string? campaign, string message) =>
        new(Code, Severity, message, ClauseFor(methodology.Cite(Topic))) { Campaign = campaign, Remedy = Remedy };
}
