using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Events.Keeping;
using Ostwald.Plants.Time;

namespace Ostwald.Plants.Hours;

/// <summary>
/// A campaign's operating hours and acid: OH and NAP. Its hours are read only when a rule asks for them. A rule that
/// goes through <see cref="Once"/> asks for a closed campaign's hours only when they have changed.
/// </summary>
public sealed class CampaignRun : IFingerprinted
{
    private readonly CampaignSpan span;
    private readonly Lazy<List<OperatingHour>> operating;
    private readonly Lazy<List<OperatingHour>> withoutProduction;
    private readonly Lazy<List<OperatingHour>> counted;
    private readonly Lazy<Totals> totals;
    private readonly Lazy<string> fingerprint;

    internal CampaignRun(CampaignSpan span, AcidProduction acid)
    {
        this.span = span;
        operating = new(() => span.OperatingHours.ConvertAll(acid.Of));
        withoutProduction = new(() => operating.Value.FindAll(hour => hour.AcidSource == AcidSource.None));
        counted = new(CountedHours);
        totals = new(() => Once("totals", static run => run.AddUp()));
        fingerprint = new(() => Fingerprints.Of((span, acid.FingerprintOf(span.OperatingStarts))));
    }

    public Campaign Campaign => span.Campaign;

    public string Id => Campaign.Id;

    public CampaignKind Kind => Campaign.Kind;

    public DateTimeOffset Start => span.Start;

    /// <summary>For an open campaign, the end of its latest reading's hour.</summary>
    public DateTimeOffset End => span.End;

    /// <summary>The channel that says whether the plant runs.</summary>
    public Channel Signal => span.Signal;

    /// <summary>Every hour of the campaign, operating or not.</summary>
    public IReadOnlyList<Hour> ClockHours => span.ClockHours;

    public IReadOnlyList<OperatingHour> Hours => counted.Value;

    /// <summary>Operating hours with no production figure. A baseline leaves them out of <see cref="Hours"/>.</summary>
    public IReadOnlyList<OperatingHour> WithoutProduction => withoutProduction.Value;

    /// <summary>The starts of <see cref="Hours"/>, which need no reading of them.</summary>
    public HourStarts Starts => totals.Value.Starts;

    public double AcidTonnes => totals.Value.AcidTonnes;

    public string Fingerprint => fingerprint.Value;

    /// <summary>Keeps nothing while the campaign is open.</summary>
    public Memo Memo => span.Memo;

    public bool Holds(DateTimeOffset time) => time >= Start && time < End;

    /// <summary>Does some work on this campaign alone. See <see cref="Memo.Of"/>.</summary>
    public TOutcome Once<TOutcome>(string step, Func<CampaignRun, TOutcome> work) => Memo.Of(step, this, work);

    /// <summary>Does some work on this campaign and on other inputs. See <see cref="Memo.Of"/>.</summary>
    public TOutcome Once<TInputs, TOutcome>(string step, TInputs inputs, Func<CampaignRun, TInputs, TOutcome> work) =>
        Memo.Of(step, (Run: this, Others: inputs), all => work(all.Run, all.Others));

    // In a baseline, emissions without their acid would inflate the factor.
    private List<OperatingHour> CountedHours() =>
        Kind == CampaignKind.Baseline
            ? operating.Value.FindAll(hour => hour.AcidSource != AcidSource.None)
            : operating.Value;

    private Totals AddUp() => new(HourStarts.Of(Hours.Select(hour => hour.Start)), Hours.Sum(hour => hour.AcidTonnes));

    private sealed record Totals(HourStarts Starts, double AcidTonnes);
}
