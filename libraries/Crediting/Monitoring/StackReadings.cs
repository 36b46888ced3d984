using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;

namespace Ostwald.Crediting.Monitoring;

/// <summary>
/// An hour's concentration and flow: the main analyser's, else a certified backup's, else a reference method's
/// (meter code 2.4.4).
/// </summary>
/// <param name="outOfControlVoids">Whether an analyser's readings are void while it is out of control.</param>
/// <param name="aboveFullScaleVoids">Whether a mean above its analyser's full scale is missing.</param>
public sealed class StackReadings(QualityAssessment quality, bool outOfControlVoids, bool aboveFullScaleVoids)
{
    private readonly AnalyserRange[] ranges = aboveFullScaleVoids ? [.. quality.Ranges ?? []] : [];
    private readonly OutOfControlPeriod[] voidPeriods = outOfControlVoids ? [.. quality.OutOfControl] : [];

    private readonly LateCorrection[] correctionsLargestFirst =
    [
        .. quality.LateCorrections.OrderByDescending(correction => correction.ErrorPercent),
    ];

    public MonitoredCampaign Monitor(CampaignRun run, Envelope envelope)
    {
        var hours = new List<MonitoredHour>(run.Hours.Count);
        foreach (var operating in run.Hours)
        {
            var concentration = CorrectForLateTest(Concentration(operating.Hour), operating.Start, run.Kind);
            var flow = CorrectForLateTest(Flow(operating.Hour), operating.Start, run.Kind);
            hours.Add(new MonitoredHour(operating, concentration, flow, envelope.Contains(operating.Hour)));
        }

        return new MonitoredCampaign(run, hours);
    }

    public StackValue Concentration(Hour hour) => Read(hour, Channel.N2o, Channel.BackupN2o, Channel.ReferenceN2o);

    public StackValue Flow(Hour hour) => Read(hour, Channel.Flow, Channel.BackupFlow, Channel.ReferenceFlow);

    private StackValue Read(Hour hour, Channel main, Channel backup, Channel referenceMethod)
    {
        var voidedBy = hour[main] is null ? null : VoidOf(hour, main);
        var exceeded = ExceededIn(hour, main);
        if (hour[main] is { } mainValue && voidedBy is null && exceeded is null)
        {
            return new StackValue(mainValue, main);
        }

        if (hour[backup] is { } backupValue && CanStandIn(hour, backup))
        {
            return new StackValue(backupValue, backup, voidedBy, Exceeded: exceeded);
        }

        if (hour[referenceMethod] is { } referenceValue)
        {
            return new StackValue(referenceValue, referenceMethod, voidedBy, Exceeded: exceeded);
        }

        return new StackValue(null, main, voidedBy, Exceeded: exceeded);
    }

    private bool CanStandIn(Hour hour, Channel backup) =>
        VoidOf(hour, backup) is null && ExceededIn(hour, backup) is null && IsCertified(hour, backup);

    private AnalyserRange? ExceededIn(Hour hour, Channel channel)
    {
        foreach (var range in ranges)
        {
            if (range.Channel == channel && range.IsExceededIn(hour))
            {
                return range;
            }
        }

        return null;
    }

    private bool IsCertified(Hour hour, Channel backup) =>
        quality.Backups.Any(certified => certified.Channel == backup && certified.HoldsAt(hour.Start));

    private OutOfControlPeriod? VoidOf(Hour hour, Channel channel)
    {
        foreach (var period in voidPeriods)
        {
            if (period.Channel == channel && period.OverlapsHour(hour.Start))
            {
                return period;
            }
        }

        return null;
    }

    // While a test was overdue, its error counts against the project: a baseline's values go down, and a project's
    // up. Of two late tests, the larger error counts.
    private StackValue CorrectForLateTest(StackValue read, DateTimeOffset hourStart, CampaignKind kind)
    {
        if (read.Value is not { } value)
        {
            return read;
        }

        foreach (var late in correctionsLargestFirst)
        {
            if (late.Channel == read.Source && late.HoldsAt(hourStart))
            {
                var changePercent = kind == CampaignKind.Baseline ? -late.ErrorPercent : late.ErrorPercent;
                return read with { Value = value + (Math.Abs(value) * changePercent / 100), CorrectedBy = late };
            }
        }

        return read;
    }
}
