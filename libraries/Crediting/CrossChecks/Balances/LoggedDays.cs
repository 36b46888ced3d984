using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Findings;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.CrossChecks.Balances;

/// <summary>
/// One mistyped day of the production log can hide in a campaign's sums, so each day is balanced too.
/// </summary>
internal static class LoggedDays
{
    public const string Code = "logged-day-impossible";

    private const int FewestHours = 12;
    private const double LowestYieldPercent = 50;
    private const double HighestYieldPercent = 150;

    private static readonly CrossCheck Impossible = new(
        Code,
        Topic.Production,
        "Correct the tonnes, strength or date of these days in the production log."
    );

    public static Finding? Of(CheckedHours campaign)
    {
        var impossible = campaign
            .Hours.Where(hour => hour.Operating.AcidSource == AcidSource.ProductionLog)
            .GroupBy(hour => hour.Start.LocalDate())
            .Select(day => new Day(day.Key, [.. day]))
            .Where(IsImpossible)
            .ToList();
        if (impossible.MaxBy(day => Math.Abs(day.YieldPercent!.Value - 100)) is not { } worst)
        {
            return null;
        }

        var others = impossible.Count == 1 ? "" : $" {impossible.Count} days are outside that.";
        var message =
            $"The production log's acid for {worst.Date:yyyy-MM-dd} is {worst.YieldPercent:N0}% "
            + $"of what that day's ammonia can make, and a day must lie from {LowestYieldPercent} "
            + $"to {HighestYieldPercent}%.{others} Is a figure mistyped, or entered for the wrong day?";
        var finding = campaign.Raise(Impossible, message, new Quantity(worst.YieldPercent!.Value, "%"));
        return finding.During(impossible.SelectMany(day => day.Hours));
    }

    private static bool IsImpossible(Day day) =>
        day.Hours.Count >= FewestHours
        && day.YieldPercent is { } percent
        && !Limit.Within(percent, LowestYieldPercent, HighestYieldPercent);

    private sealed record Day(DateOnly Date, List<MonitoredHour> Hours)
    {
        public double? YieldPercent { get; } = Reconciling.Of(Hours, Hours.Count).YieldPercent;
    }
}
