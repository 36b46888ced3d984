using Ostwald.Contracts.Plants;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Monitoring;
using Ostwald.Events.Keeping;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.Reductions;

/// <summary>What all of a plant's project campaigns are credited under: its settings and its baselines.</summary>
internal sealed class CreditingTerms : IFingerprinted
{
    private readonly IReadOnlyList<Campaign> history;
    private readonly IReadOnlyList<CampaignMonitoring> validBaselines;
    private readonly Lazy<List<BaselineCampaign>> baselines;

    /// <param name="history">The historic campaigns that set the envelope.</param>
    public CreditingTerms(
        Plant plant,
        ChosenRules rules,
        IReadOnlyList<Campaign> history,
        IReadOnlyList<CampaignMonitoring> validBaselines
    )
    {
        // Starting a campaign or keeping a record changes nothing for a closed one.
        Settings = plant with { Campaigns = [], Records = [], Readings = null, Cbam = null };
        Clock = PlantClock.For(plant.TimeZone);
        Rules = rules;
        this.history = history;
        this.validBaselines = validBaselines;
        baselines = new(() => [.. validBaselines.Select(baseline => baseline.AsBaseline())]);
    }

    public Plant Settings { get; }

    public PlantClock Clock { get; }

    /// <summary>They follow from the methodology, which is in each campaign's own fingerprint.</summary>
    public ChosenRules Rules { get; }

    /// <summary>The first valid baseline.</summary>
    public CampaignRun? ReferenceRun => validBaselines.Count == 0 ? null : validBaselines[0].Run;

    /// <summary>The first valid baseline. This reads its hours.</summary>
    public BaselineCampaign? Reference => baselines.Value.FirstOrDefault();

    public GauzeChange? Gauze => Reference is null ? null : new GauzeChange(history, baselines.Value, Reference);

    public RegulatoryCaps Caps => field ??= new RegulatoryCaps(Settings, Clock, Reference);

    public string Fingerprint => field ??= Fingerprints.Of((Settings, history, validBaselines));
}
