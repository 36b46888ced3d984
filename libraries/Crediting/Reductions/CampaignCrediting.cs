using Ostwald.Contracts.Results;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Project;
using Ostwald.Crediting.Results;
using Ostwald.Events.Keeping;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Reductions;

/// <summary>
/// The second half of a project campaign's calculation: from its monitored hours and an opening balance to its
/// figures, its working and a closing balance. It follows from its three inputs alone.
/// </summary>
internal sealed class CampaignCrediting : IFingerprinted
{
    private readonly Lazy<(ProjectCampaign Project, Balance Closing)> working;
    private readonly Lazy<Outcome> outcome;
    private readonly Lazy<string> fingerprint;

    public CampaignCrediting(CampaignMonitoring monitoring, CreditingTerms terms, Balance opening)
    {
        Monitoring = monitoring;
        Terms = terms;
        working = new(() => Credit(monitoring, terms, opening));
        outcome = new(() => Once("crediting", static crediting => crediting.Conclude()));
        fingerprint = new(() => Fingerprints.Of((monitoring, terms, opening)));
    }

    public CampaignMonitoring Monitoring { get; }

    public CreditingTerms Terms { get; }

    public Methodology Methodology => Monitoring.Terms.Methodology;

    /// <summary>The working, hour by hour. This reads the campaign's hours and the baselines'.</summary>
    public ProjectCampaign Project => working.Value.Project;

    public ProjectResult Figures => outcome.Value.Figures;

    public Balance Closing => outcome.Value.Closing;

    public string Fingerprint => fingerprint.Value;

    /// <summary>Does some work on this campaign alone. See <see cref="Memo.Of"/>.</summary>
    public TOutcome Once<TOutcome>(string step, Func<CampaignCrediting, TOutcome> work) =>
        Monitoring.Run.Memo.Of(step, this, work);

    /// <summary>Does some work on this campaign and on other inputs. See <see cref="Memo.Of"/>.</summary>
    public TOutcome Once<TInputs, TOutcome>(
        string step,
        TInputs inputs,
        Func<CampaignCrediting, TInputs, TOutcome> work
    ) => Monitoring.Run.Memo.Of(step, (Crediting: this, Others: inputs), all => work(all.Crediting, all.Others));

    private static (ProjectCampaign, Balance) Credit(
        CampaignMonitoring monitoring,
        CreditingTerms terms,
        Balance opening
    )
    {
        var campaign = monitoring.Campaign;
        var methodology = monitoring.Terms.Methodology;
        var capacity = new CapacityCap(terms.Settings, terms.Clock);

        var mass = terms.Rules.Mass(campaign, methodology);
        var factor = ProjectFactor.Of(campaign, mass, methodology, monitoring.Terms.UncertaintyPercent);
        var applied = factor.Value switch
        {
            null => null,
            { } own when campaign.Run.End <= capacity.CreditingStart => AppliedFactor.BeforeCrediting(own),
            { } own => AppliedFactor.After(opening.Factors, own, methodology),
        };

        var (withinTonnes, capacityUsed) = capacity.Apply(campaign.Hours, opening.Capacity);
        var caps = terms.Caps;
        var baseline = terms.Rules.Baseline.For(monitoring, terms);
        var hours = campaign.Hours.Zip(withinTonnes, (hour, tonnes) =>
            new CreditedHour(hour, tonnes, caps.LowestAt(hour.Start)) { LacksBaseline = baseline.Excludes(hour.Start) }
        );

        var project = new ProjectCampaign(campaign, factor, applied, baseline, [.. hours], terms.Settings.Gwp);
        var factors = applied is { Number: > 0 } ? [.. opening.Factors, applied.Raised] : opening.Factors;
        return (project, new Balance(factors, capacityUsed));
    }

    private Outcome Conclude() => new(CampaignFigures.OfProject(Monitoring, Project), working.Value.Closing);

    private sealed record Outcome(ProjectResult Figures, Balance Closing);
}
