using Ostwald.Contracts.Alerts;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Results;
using Ostwald.Plants.Hours;
using Ostwald.Reporting.Alerts;
using Ostwald.Reporting.Console;
using Ostwald.Reporting.Console.Charts;
using Ostwald.Reports;
using Ostwald.Reports.Alerts;

namespace Ostwald.Reporting.Pages.Watching;

/// <summary>One channel's latest value, and how it stands.</summary>
public sealed record Gauge(string Title, double? Value, string Unit, string Note, string Status, string Tone);

public sealed class NowModel(Fleet fleet, AlertSettingsBook alertSettings, TimeProvider time) : PlantPage
{
    private const int TrendHours = 6;
    private const int MissedIntervalsWhenLate = 3;
    private const double Running = 0.5;

    // A logger may gather its readings for a minute before it sends them.
    private static readonly TimeSpan Grace = TimeSpan.FromMinutes(2);

    private FleetPlant? figures;
    private AlertSettings thresholds = new();

    public LatestReadings Latest { get; private set; } = null!;

    public Chart? Trend { get; private set; }

    public DateTimeOffset Now { get; } = time.GetUtcNow();

    public TimeSpan? Age => Now - Latest.Time;

    public bool IsLate => Age > LateAfter;

    public LossWatch? Loss => figures?.Loss;

    public bool IsWatched => figures?.Watch is not null;

    public bool IsStopped =>
        ValueOf(Channel.Running) is { } running
            ? running < Running
            : ValueOf(Channel.OxidationTemperature) < Plant.OperatingTemperatureC;

    private TimeSpan LateAfter =>
        Grace + TimeSpan.FromSeconds(MissedIntervalsWhenLate * (Plant.Readings?.IntervalSeconds ?? 0));

    public IEnumerable<Gauge> StackGauges =>
        [N2o(), GaugeOf(Channel.Flow, "Stack flow", "Nm³/h", "", _ => ("Measured", "good"))];

    public IEnumerable<Gauge> EnvelopeGauges => EnvelopeParameter.All.Select(Against);

    public (string Status, string Tone, string Note) AnalyserState(Channel channel)
    {
        if (figures?.Watch is not { } watch)
        {
            return ("Not watched", "", "No campaign is open.");
        }

        var test = watch.OutOfControl.FirstOrDefault(period => period.Channel == channel && period.HoldsAt(Now))?.Test
            ?? watch.FailedChecks.FirstOrDefault(check => check.Channel == channel)?.Test;
        if (test is not null)
        {
            return ("Out of control", "bad", $"By test {test}.");
        }

        if (ValueOf(channel) is null && !IsStopped)
        {
            return ("No signal", "bad", "Its latest readings are missing or flagged bad.");
        }

        var inService = watch.Analysers.Where(analyser => analyser.Channel == channel && !(analyser.Replaced <= Now));
        var next = inService
            .SelectMany(analyser => analyser.Due)
            .Where(due => due.Due is not null)
            .MinBy(due => due.Due);
        var note = next is null
            ? "No test is scheduled."
            : $"{Readable.Words(next.Type)} due {Readable.Date(next.Due)}.";
        return next?.Due < Now ? ("Test overdue", "warn", note) : ("In control", "good", note);
    }

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Latest = await Api.GetAsync<LatestReadings>($"{PlantRoute}/readings/latest");
        figures = await fleet.FindAsync(PlantId, HttpContext.RequestAborted);
        thresholds = await alertSettings.ReadAsync(PlantId, HttpContext.RequestAborted);
        await LoadAlertsAsync();
        if (Latest.Time is { } latest)
        {
            var query = PublicApi.Query(("resolution", "minute"), ("from", latest.AddHours(-TrendHours)));
            var minutes = await Api.GetAsync<ReadingSeries>($"{PlantRoute}/readings{query}");
            var n2o = new Series("N2O", "green", Mark.Line, TrendCharts.ValuesOf(minutes, Channel.N2o));
            Trend = new Chart($"N2O in the last {TrendHours} hours of readings", "mg/Nm³, before calibration", n2o)
            {
                FromZero = true,
            };
        }
    }

    // Calibrated, as the limits are. A value that is much older than the other channels' counts as missing.
    private double? ValueOf(Channel channel)
    {
        var ownInterval = TimeSpan.FromSeconds(
            Plant.Readings?.Channels.GetValueOrDefault(channel)?.IntervalSeconds ?? 0
        );
        if (
            Latest.Values.GetValueOrDefault(channel) is not { } latest
            || Latest.Time - latest.Time > LateAfter + ownInterval
        )
        {
            return null;
        }

        var function = figures?.Watch?.Functions?.FirstOrDefault(one =>
            one.Channel == channel && one.HoldsAt(latest.Time)
        );
        return function is null ? latest.Value : (function.Slope * latest.Value) + function.Intercept;
    }

    private Gauge GaugeOf(Channel channel, string title, string unit, string note, Func<double, (string, string)> judge)
    {
        var value = ValueOf(channel);
        var (status, tone) = value switch
        {
            null when Plant.Readings?.Channels.ContainsKey(channel) == false => ("Not mapped", ""),
            null => ("No reading", "warn"),
            _ when IsLate => ("Old reading", "warn"),
            _ when IsStopped => ("Stopped", ""),
            { } measured => judge(measured),
        };
        return new Gauge(title, value, unit, note, status, tone);
    }

    private Gauge N2o()
    {
        var usual = figures?.Watch?.OpenCampaigns is [.., { Abatement: { } abatement }] ? abatement : null;
        var note = usual is null ? "" : $"The campaign's median is {Shown.Number(usual.MedianMgPerNm3)}.";
        return GaugeOf(Channel.N2o, "N2O", "mg/Nm³", note, value =>
            usual is not null && AlertRules.IsFailing(value, usual, thresholds) ? ("High", "bad") : ("Measured", "good")
        );
    }

    private Gauge Against(EnvelopeParameter parameter)
    {
        var range = figures is null ? null : parameter.In(figures.Result.Envelope);
        var note = range is null ? "It has no limit." : $"Permitted {Shown.Range(range)}.";
        return GaugeOf(parameter.Channel, Readable.Words(parameter.Title), parameter.Unit, note, value => value switch
            {
                _ when range is null => ("Measured", ""),
                _ when value < range.Min => ("Low", "warn"),
                _ when value > range.Max => ("High", "warn"),
                _ => ("Within", "good"),
            });
    }
}
