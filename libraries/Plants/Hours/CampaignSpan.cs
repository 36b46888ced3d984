using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Events.Keeping;
using Ostwald.Plants.Time;

namespace Ostwald.Plants.Hours;

/// <summary>
/// A campaign's clock hours, and which of them operated. This comes before its acid, because a logged day of production
/// is spread over the operating hours of every campaign that shares the day.
/// </summary>
internal sealed class CampaignSpan : IFingerprinted
{
    private readonly Lazy<List<Hour>> clockHours;
    private readonly Lazy<List<Hour>> operatingHours;
    private readonly Lazy<HourStarts> operatingStarts;
    private readonly Lazy<string> fingerprint;

    public CampaignSpan(
        Campaign campaign,
        DateTimeOffset start,
        DateTimeOffset end,
        HourTable hours,
        OperatingHours operating,
        Memo memo
    )
    {
        Campaign = campaign;
        Start = start;
        End = end;
        Signal = operating.Signal;

        // An open campaign changes with every hour, so nothing of it is worth keeping.
        Memo = campaign.Open ? Memo.None : memo;
        clockHours = new(() => hours.Between(start, end));
        operatingHours = new(() => operating.Among(ClockHours, campaign.Kind));
        operatingStarts = new(() => Memo.Of("operating hours", this, static span => span.FindOperatingStarts()));
        fingerprint = new(() =>
            Fingerprints.Of(
                (
                    campaign,
                    start,
                    end,
                    hours.FingerprintBetween(start, end, Memo),
                    operating.Signal,
                    operating.Threshold
                )
            )
        );
    }

    public Campaign Campaign { get; }

    public DateTimeOffset Start { get; }

    public DateTimeOffset End { get; }

    public Channel Signal { get; }

    public Memo Memo { get; }

    public List<Hour> ClockHours => clockHours.Value;

    public List<Hour> OperatingHours => operatingHours.Value;

    public HourStarts OperatingStarts => operatingStarts.Value;

    public string Fingerprint => fingerprint.Value;

    private HourStarts FindOperatingStarts() => HourStarts.Of(OperatingHours.Select(hour => hour.Start));
}
