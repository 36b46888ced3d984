using Ostwald.Contracts.Plants;

namespace Ostwald.Plants.Hours;

/// <summary>A campaign's operating hours and acid: OH and NAP.</summary>
public sealed class CampaignRun
{
    public CampaignRun(
        Campaign campaign,
        DateTimeOffset start,
        DateTimeOffset end,
        IReadOnlyList<OperatingHour> operating
    )
    {
        Campaign = campaign;
        Start = start;
        End = end;
        WithoutProduction = [.. operating.Where(hour => hour.AcidSource == AcidSource.None)];

        // In a baseline, emissions without their acid would inflate the factor.
        Hours =
            campaign.Kind == CampaignKind.Baseline
                ? [.. operating.Where(hour => hour.AcidSource != AcidSource.None)]
                : operating;
        AcidTonnes = Hours.Sum(hour => hour.AcidTonnes);
    }

    public Campaign Campaign { get; }

    public string Id => Campaign.Id;

    public CampaignKind Kind => Campaign.Kind;

    public DateTimeOffset Start { get; }

    /// <summary>For an open campaign, the end of its latest reading's hour.</summary>
    public DateTimeOffset End { get; }

    public IReadOnlyList<OperatingHour> Hours { get; }

    /// <summary>Operating hours with no production figure. A baseline leaves them out of <see cref="Hours"/>.</summary>
    public IReadOnlyList<OperatingHour> WithoutProduction { get; }

    public double AcidTonnes { get; }

    public bool Holds(DateTimeOffset time) => time >= Start && time < End;
}
