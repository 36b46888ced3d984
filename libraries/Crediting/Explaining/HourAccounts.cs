using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Hours;

namespace Ostwald.Crediting.Explaining;

/// <summary>Why each hour was used, dropped or substituted.</summary>
public sealed class HourAccounts
{
    private readonly Ledger ledger;
    private readonly CampaignRun run;
    private readonly Dictionary<DateTimeOffset, OperatingHour> operatingHours;
    private readonly Dictionary<DateTimeOffset, MonitoredHour> monitoredHours;
    private readonly MonitoredHourAccounts? monitoredAccounts;

    private HourAccounts(Ledger ledger, CampaignRun run)
    {
        this.ledger = ledger;
        this.run = run;
        var monitored = ledger.FindMonitoring(run.Id)?.Campaign;
        operatingHours = run.Hours.Union(run.WithoutProduction).ToDictionary(hour => hour.Start);
        monitoredHours = monitored?.Hours.ToDictionary(hour => hour.Start) ?? [];
        monitoredAccounts = monitored is null ? null : new MonitoredHourAccounts(ledger, run);
    }

    public static IReadOnlyList<HourAccount> OfCampaign(Ledger ledger, string campaignId)
    {
        var run = ledger.Run(campaignId);
        var accounts = new HourAccounts(ledger, run);
        return [.. ledger.Operation.Clock.Hours(run.Start, run.End).Select(accounts.Of)];
    }

    /// <summary>The hour that holds <paramref name="time"/>.</summary>
    public static HourAccount At(Ledger ledger, PlantTime time)
    {
        var operation = ledger.Operation;
        var start = operation.Clock.HourStart(operation.Clock.Resolve(time));
        var run = operation.Campaigns.FirstOrDefault(campaign => campaign.Holds(start));
        return run is null
            ? Unmonitored(operation.Hours.At(start), HourUse.OutsideCampaigns, "It lies in no campaign.")
            : new HourAccounts(ledger, run).Of(start);
    }

    private static HourAccount Unmonitored(Hour hour, HourUse use, string reason) =>
        new(hour.Start, use, [reason])
        {
            ConcentrationMgPerNm3 = hour[Channel.N2o],
            FlowNm3PerHour = hour[Channel.Flow],
        };

    private HourAccount Of(DateTimeOffset start)
    {
        var hour = ledger.Operation.Hours.At(start);
        var operating = operatingHours.GetValueOrDefault(start);
        var account = operating is null ? NotOperating(hour) : Operating(hour);

        var signal = ledger.Operation.Operating.Signal;
        if (hour[signal] is null)
        {
            var reason =
                $"It has no {OstwaldJson.NameOf(signal)} value, so the nearest hours decide whether it operated.";
            account = account with { Reasons = [reason, .. account.Reasons] };
        }

        return account with
        {
            Campaign = run.Id,
            AcidTonnes = operating?.AcidTonnes,
        };
    }

    private HourAccount NotOperating(Hour hour)
    {
        var signal = ledger.Operation.Operating.Signal;
        var reason = hour[signal] is { } value
            ? $"The plant did not operate: {OstwaldJson.NameOf(signal)} was {value:0.##}."
            : "The plant did not operate.";
        return Unmonitored(hour, HourUse.NotOperating, reason);
    }

    private HourAccount Operating(Hour hour)
    {
        if (monitoredAccounts is not null && monitoredHours.TryGetValue(hour.Start, out var monitored))
        {
            return monitoredAccounts.Of(monitored);
        }

        if (run.Kind == CampaignKind.Baseline)
        {
            return Unmonitored(hour, HourUse.LeftOut, "It has no production figure, so the baseline leaves it out.");
        }

        var reason = ledger.Limits.HistoricCampaigns.Contains(run.Id)
            ? "It helps to set the envelope."
            : "Its campaign is abnormal, or not among the last five.";
        return Unmonitored(hour, HourUse.History, reason);
    }
}
