using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Findings;

/// <summary>Gaps and oddities in the readings and the production log.</summary>
internal static class DataFindings
{
    private const int FrozenHours = 6;

    public static IEnumerable<Finding> Of(Ledger ledger) =>
        [
            .. Production(ledger),
            .. FalseStops(ledger),
            .. ledger.Monitored.SelectMany(campaign => Downtime(ledger, campaign).Concat(Signals(ledger, campaign))),
        ];

    private static IEnumerable<Finding> Production(Ledger ledger)
    {
        var (methodology, operation) = (ledger.Methodology, ledger.Operation);
        if (operation.Acid.UncountedDays.ToList() is { Count: > 0 } days)
        {
            yield return methodology
                .Raise(
                    "production-without-operation",
                    Severity.Blocking,
                    Topic.Production,
                    $"The production log has {days.Sum(AcidProduction.PureTonnes):N1} t on {days.Count} days without an operating hour in any campaign. That acid is not counted."
                )
                .During(
                    days.SelectMany(day =>
                        operation.Clock.Hours(
                            operation.Clock.Midnight(day.Date),
                            operation.Clock.Midnight(day.Date.AddDays(1))
                        )
                    )
                );
        }

        foreach (var run in operation.Campaigns.Where(run => run.WithoutProduction.Count > 0))
        {
            var (severity, treatment) =
                run.Kind == CampaignKind.Baseline
                    ? (Severity.Blocking, "are left out of the baseline")
                    : (Severity.Warning, "count as 0 t");
            yield return methodology
                .Raise(
                    "production-missing",
                    severity,
                    Topic.Production,
                    $"{run.WithoutProduction.Count} operating hours have no production figure, and {treatment}.",
                    run.Id
                )
                .During(run.WithoutProduction.Select(hour => hour.Start));
        }

        var needsJustification =
            methodology.IsAlberta && string.IsNullOrWhiteSpace(ledger.Plant.AmmoniaBalance?.Justification);
        foreach (var run in operation.Campaigns.Where(_ => ledger.Plant.AmmoniaBalance is not null))
        {
            if (
                run.Hours.Where(hour => hour.AcidSource == AcidSource.AmmoniaBalance).ToList() is { Count: > 0 } derived
            )
            {
                yield return methodology
                    .Raise(
                        "acid-from-ammonia",
                        needsJustification ? Severity.Blocking : Severity.Note,
                        Topic.Production,
                        $"The acid of {derived.Count} hours is worked out from ammonia.{(needsJustification ? " Alberta expects a meter, so 'ammoniaBalance' needs a justification." : "")}",
                        run.Id
                    )
                    .During(derived.Select(hour => hour.Start));
            }
        }
    }

    // A logger's -9999 reads as a plant that stood still, and that hour's emissions drop out.
    private static IEnumerable<Finding> FalseStops(Ledger ledger)
    {
        var signal = ledger.Operation.Operating.Signal;
        var impossible = ledger
            .Operation.Hours.All.Where(hour => hour[signal] < (signal == Channel.Running ? -1 : -Gas.NormalKelvin))
            .ToList();
        return from campaign in ledger.Monitored
            let starts = impossible.Select(hour => hour.Start).Where(campaign.Run.Holds).ToList()
            where starts.Count > 0
            select ledger
                .Methodology.Raise(
                    "impossible-stop",
                    Severity.Blocking,
                    Topic.Monitoring,
                    $"{starts.Count} hours count as stopped because {OstwaldJson.NameOf(signal)} is impossibly low. Is a sentinel or a 'min' missing from the mapping?",
                    campaign.Id
                )
                .During(starts);
    }

    private static IEnumerable<Finding> Downtime(Ledger ledger, MonitoredCampaign campaign)
    {
        IEnumerable<Finding> Where(Func<MonitoredHour, bool> concerns, string code, Severity severity, string what) =>
            campaign.Hours.Where(concerns).ToList() is { Count: > 0 } hours
                ?
                [
                    ledger
                        .Methodology.Raise(
                            code,
                            severity,
                            Topic.Downtime,
                            $"{hours.Count} operating hours {what}",
                            campaign.Id
                        )
                        .During(hours),
                ]
                : [];
        return
        [
            .. Where(
                hour => hour.Substitute is not null,
                "downtime-substituted",
                Severity.Note,
                "lack concentration or flow, and are substituted."
            ),
            .. Where(
                hour => hour.Unsubstituted is not null,
                "downtime-unsubstituted",
                Severity.Warning,
                "lack concentration or flow and may not be substituted. They count against the project."
            ),
            .. Where(
                hour => hour.Concentration.Source.IsStandIn() || hour.Flow.Source.IsStandIn(),
                "stand-in-readings",
                Severity.Note,
                "use a backup analyser or a reference method."
            ),
            .. Where(
                hour =>
                    (hour.Concentration.Value is null && hour.Operating.Hour[Channel.BackupN2o] is not null)
                    || (hour.Flow.Value is null && hour.Operating.Hour[Channel.BackupFlow] is not null),
                "backup-not-usable",
                Severity.Warning,
                "have readings from a backup analyser that was not certified, or was out of control. They are not used."
            ),
            .. Where(
                hour => hour.Concentration.Value < 0 || hour.Flow.Value < 0 || hour.AcidTonnes < 0,
                "negative-values",
                Severity.Warning,
                "have a negative concentration, flow or acid. Is a sentinel or a 'min' missing from the mapping?"
            ),
        ];
    }

    private static IEnumerable<Finding> Signals(Ledger ledger, MonitoredCampaign campaign)
    {
        foreach (var channel in new[] { Channel.N2o, Channel.Flow })
        {
            if (ledger.Operation.Readings.Channels.GetValueOrDefault(channel) is { Constant: true })
            {
                yield return ledger.Methodology.Raise(
                    "constant-signal",
                    Severity.Blocking,
                    Topic.Monitoring,
                    $"The {OstwaldJson.NameOf(channel)} channel is a stated constant, but it must be measured.",
                    campaign.Id
                );
            }
            else if (Frozen(campaign.Hours, channel) is { Count: > 0 } frozen)
            {
                yield return ledger
                    .Methodology.Raise(
                        "frozen-signal",
                        Severity.Warning,
                        Topic.Monitoring,
                        $"The {OstwaldJson.NameOf(channel)} signal stands still for {FrozenHours} hours or more at a time, {frozen.Count} hours in all. Had the analyser or logger stopped?",
                        campaign.Id
                    )
                    .During(frozen);
            }
        }
    }

    private static List<MonitoredHour> Frozen(IReadOnlyList<MonitoredHour> hours, Channel channel)
    {
        var frozen = new List<MonitoredHour>();
        for (int first = 0, next = 1; first < hours.Count; first = next++)
        {
            while (
                next < hours.Count
                && (hours[first].Operating.Hour[channel], hours[next].Operating.Hour[channel]) is ({ } held, { } value)
                && Limit.Within(value, held, held)
            )
            {
                next++;
            }

            if (next - first >= FrozenHours)
            {
                frozen.AddRange(hours.Take(first..next));
            }
        }

        return frozen;
    }
}
