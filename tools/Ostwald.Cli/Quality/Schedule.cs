using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Plants.Time;

namespace Ostwald.Cli.Quality;

internal static class Schedule
{
    private const int MonthsShown = 12;
    private const int MonthsPerLine = 6;

    private static readonly Option<string?> AsOfOption = new("--as-of")
    {
        Description = "The default is now.",
        HelpName = "TIME",
    };

    public static Command Command()
    {
        var verb = new Verb(
            "schedule",
            "Show what each analyser has due and overdue, and its monthly availability.",
            "schedule my-plant"
        )
        {
            Common.Folder,
            AsOfOption,
        };
        return verb.PrintsAsync(RunAsync, Print);
    }

    private static async Task<QualitySchedule> RunAsync(ParseResult parsed)
    {
        var inputs = await PlantFolder.ReadAsync(parsed.GetRequiredValue(Common.Folder));
        var asOf = parsed.GetValue(AsOfOption) is { } time
            ? PlantClock.For(inputs.Plant.TimeZone).Resolve(PlantTime.Parse(time), "--as-of")
            : DateTimeOffset.UtcNow;
        return inputs.Schedule(asOf);
    }

    private static void Print(QualitySchedule schedule)
    {
        foreach (var status in schedule.Analysers)
        {
            var analyser = status.Analyser?.Id ?? "no analyser registered";
            var certified = status.Certified is null ? "" : $", certified {Show.Time(status.Certified)}";
            var replaced = status.Replaced is null ? "" : $", replaced {Show.Time(status.Replaced)}";
            Show.Heading($"{Show.Name(status.Channel)}: {analyser}{certified}{replaced}");
            Show.Lines("  ", LinesOf(status));
        }
    }

    private static IEnumerable<string> LinesOf(AnalyserStatus status)
    {
        foreach (var test in status.Due)
        {
            var state = test.Overdue ? "OVERDUE" : "due";
            var notBefore = test.NotBefore is null ? "" : $", not before {Show.Time(test.NotBefore)}";
            yield return $"{state, -7}  {test.Type, -11}  {Show.Time(test.Due), -16}  {test.Reason}{notBefore}";
        }

        foreach (var limit in status.Design.Where(limit => !limit.Met))
        {
            yield return $"Design limit missed: {limit.Name} is {limit.Value:G5}, limit {limit.Limit:G5}";
        }

        foreach (var audit in status.Audits.Where(audit => !audit.MonthElapsed))
        {
            yield return $"{audit.Test} came less than a month after the audit before it";
        }

        foreach (var audit in status.Audits.Where(audit => audit.ProductionMet == false))
        {
            yield return $"{audit.Test} was made at {audit.ProductionPercent:0.#}% of normal production";
        }

        foreach (var months in status.Availability.TakeLast(MonthsShown).Chunk(MonthsPerLine))
        {
            yield return $"Availability: {string.Join(", ", months.Select(Describe))}";
        }
    }

    private static string Describe(MonthlyAvailability month)
    {
        var remark = month.Met ? "" : " (low)";
        return $"{month.Month} {month.Percent:0.0}%{remark}";
    }
}
