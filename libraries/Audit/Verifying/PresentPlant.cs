using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Crediting;

namespace Ostwald.Audit.Verifying;

/// <summary>A plant as it is now, against which submissions and statements are held.</summary>
/// <param name="ledger">The calculation that gave the result. It is asked for only where hours are needed.</param>
public sealed class PresentPlant(PlantResult result, Func<Ledger> ledger)
{
    private readonly Dictionary<string, Claim> workedOut = [];

    public PresentPlant(PlantResult result, Ledger ledger)
        : this(result, () => ledger) { }

    public PlantResult Result => result;

    public string Id => result.Plant;

    public Ledger Ledger => ledger();

    /// <summary>The subjects whose readings stand in a statement of another plant. The caller looks them up.</summary>
    public HashSet<string> SignedElsewhere { get; } = [];

    /// <summary>
    /// For a statement of earlier rules, by its id: the blocking findings that today's rules raise on the data that it
    /// was signed on. The caller works them out. See <see cref="LateFindings.NeedsRecheck"/>.
    /// </summary>
    public Dictionary<string, IReadOnlyList<Finding>> Rechecked { get; } = [];

    public Claim ClaimOf(string subject) => FindClaim(subject) ?? new Claim(result.Campaign(subject));

    /// <summary>Null for a campaign that the plant does not have.</summary>
    public Claim? FindClaim(string subject)
    {
        if (Claim.IsCampaign(subject))
        {
            var figures = result.Campaigns.FirstOrDefault(campaign => campaign.Id == subject);
            return figures is null ? null : new Claim(figures);
        }

        if (!workedOut.TryGetValue(subject, out var claim))
        {
            claim = ReportingYear.IsId(subject, out var year)
                ? Claim.Of(Ledger.Report(year))
                : Claim.Of(Ledger, MonitoringPeriod.Parse(subject));
            workedOut.Add(subject, claim);
        }

        return claim;
    }

    public bool Matches(Statement statement) =>
        Matches(Claim.Of(statement), statement.Methodology) && statement.Synthetic == result.Synthetic;

    public bool Matches(CampaignSubmitted submission) =>
        Matches(Claim.Of(submission), submission.Methodology) && submission.Synthetic == result.Synthetic;

    internal bool Matches(Claim claim, string methodology) =>
        claim.MethodologyIn(result) == methodology && FindClaim(claim.Subject)?.HasSameNumbers(claim) == true;
}
