using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;

namespace Ostwald.Crediting.Monitoring;

/// <summary>An hour's concentration and flow: the main analyser's, else a certified backup's, else a reference method's (meter code 2.4.4).</summary>
public sealed class StackReadings(QualityAssessment quality, bool outOfControlVoids)
{
    private readonly OutOfControlPeriod[] voids = outOfControlVoids ? [.. quality.OutOfControl] : [];
    private readonly LateCorrection[] corrections =
    [
        .. quality.LateCorrections.OrderByDescending(correction => correction.ErrorPercent),
    ];

    public MonitoredCampaign Monitor(CampaignRun run, Envelope envelope) =>
        new(
            run,
            [
                .. run.Hours.Select(hour => new MonitoredHour(
                    hour,
                    Corrected(Concentration(hour.Hour), hour.Start, run.Kind),
                    Corrected(Flow(hour.Hour), hour.Start, run.Kind),
                    envelope.Contains(hour.Hour)
                )),
            ]
        );

    public StackValue Concentration(Hour hour) => Read(hour, Channel.N2o, Channel.BackupN2o, Channel.ReferenceN2o);

    public StackValue Flow(Hour hour) => Read(hour, Channel.Flow, Channel.BackupFlow, Channel.ReferenceFlow);

    private StackValue Read(Hour hour, Channel main, Channel backup, Channel reference)
    {
        var voidedBy = hour[main] is null ? null : VoidOf(hour, main);
        return hour[main] is { } value && voidedBy is null ? new(value, main)
            : hour[backup] is { } standby && VoidOf(hour, backup) is null && IsCertified(hour, backup)
                ? new(standby, backup, voidedBy)
            : hour[reference] is { } sampled ? new(sampled, reference, voidedBy)
            : new(null, main, voidedBy);
    }

    private bool IsCertified(Hour hour, Channel backup) =>
        quality.Backups.Any(certified => certified.Channel == backup && certified.HoldsAt(hour.Start));

    private OutOfControlPeriod? VoidOf(Hour hour, Channel channel)
    {
        foreach (var period in voids)
        {
            if (period.Channel == channel && period.OverlapsHour(hour.Start))
            {
                return period;
            }
        }

        return null;
    }

    // An overdue hour is corrected against the project: baseline down, project up. Of two late tests the larger error counts.
    private StackValue Corrected(StackValue read, DateTimeOffset start, CampaignKind kind)
    {
        foreach (var late in corrections)
        {
            if (late.Channel == read.Source && read.Value is { } value && late.HoldsAt(start))
            {
                return read with
                {
                    Value =
                        value
                        + (
                            Math.Abs(value)
                            * (kind == CampaignKind.Baseline ? -late.ErrorPercent : late.ErrorPercent)
                            / 100
                        ),
                    CorrectedBy = late,
                };
            }
        }

        return read;
    }
}
