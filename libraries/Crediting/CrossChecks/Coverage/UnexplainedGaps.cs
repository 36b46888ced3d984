using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.CrossChecks.Coverage;

/// <summary>Without readings, only the plant's log can show that it stood still between two campaigns.</summary>
internal static class UnexplainedGaps
{
    private const int ToleratedDays = 14;

    private static readonly Channel[] Telling =
    [
        Channel.AmmoniaFlow,
        Channel.Acid,
        Channel.OxidationTemperature,
        Channel.Running,
    ];

    private static readonly CrossCheck Unexplained = new(
        "gap-unexplained",
        Topic.Monitoring,
        "Upload the readings of this time, or add an 'operation' record of the kind 'shutdown', with its 'end'.",
        Severity.Warning
    );

    public static IEnumerable<Finding> Of(PlantOperation operation, List<Gap> gaps)
    {
        foreach (var gap in gaps.Where(gap => (gap.End - gap.Start).TotalDays > ToleratedDays))
        {
            var unread = operation.Memo.Of("unread in a gap", gap, WithoutReadings);
            var unexplained = Shutdowns(operation).Aggregate(unread, Outside);
            var days = unexplained.Count() / 24.0;
            if (days > ToleratedDays)
            {
                var message =
                    $"After {gap.Before.Id}, {days:0.#} days between campaigns have neither readings nor a logged "
                    + $"shutdown, which is over {ToleratedDays}. Nothing shows that the plant stood still.";
                yield return Unexplained.Raise(operation.Methodology, campaign: null, message) with
                {
                    Hours = unexplained.ToPeriods(),
                };
            }
        }
    }

    private static HourStarts WithoutReadings(Gap gap)
    {
        var unread = gap.ReadHours().Where(hour => Array.TrueForAll(Telling, channel => hour[channel] is null));
        return HourStarts.Of(unread.Select(hour => hour.Start));
    }

    private static HourStarts Outside(HourStarts hours, Period period) =>
        new([.. hours.Between(null, period.From).Stretches, .. hours.Between(period.To, null).Stretches]);

    // A shutdown without an end lasts until the next logged start-up, or else until the next campaign.
    private static IEnumerable<Period> Shutdowns(PlantOperation operation)
    {
        var clock = operation.Clock;
        var records = operation.Plant.Records.OfType<OperationRecord>().ToList();
        var restarts = records
            .Where(record => record.Kind == OperationKind.StartUp)
            .Select(record => clock.Resolve(record.Time))
            .Concat(operation.Campaigns.Select(run => run.Start))
            .Order()
            .ToList();
        foreach (var shutdown in records.Where(record => record.Kind == OperationKind.Shutdown))
        {
            var from = clock.Resolve(shutdown.Time);
            var to = shutdown.End is { } end ? clock.Resolve(end) : restarts.FirstOrDefault(time => time > from, from);
            yield return new Period(from, to);
        }
    }
}
