using System.CommandLine;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Plants.Time;

namespace Ostwald.Cli.Quality;

internal static class Schedule
{
    public static Command Command()
    {
        var (folder, asOf) = (
            Verb.Folder(),
            new Option<string?>("--as-of") { Description = "The default is now.", HelpName = "TIME" }
        );
        return new Verb(
            "schedule",
            "Show what each analyser has due and overdue, and its monthly availability.",
            "schedule my-plant"
        )
        {
            folder,
            asOf,
        }.PrintsAsync(
            async parsed =>
            {
                var inputs = await PlantFolder.ReadAsync(parsed.GetRequiredValue(folder));
                return inputs.Schedule(
                    parsed.GetValue(asOf) is { } time
                        ? PlantClock.For(inputs.Plant.TimeZone).Resolve(PlantTime.Parse(time), "--as-of")
                        : DateTimeOffset.UtcNow
                );
            },
            schedule => schedule.Analysers.ToList().ForEach(Print)
        );
    }

    private static void Print(AnalyserStatus status)
    {
        Show.Heading(
            $"{Show.Name(status.Channel)}: {status.Analyser?.Id ?? "no analyser registered"}{(status.Certified is null ? "" : $", certified {Show.Time(status.Certified)}")}{(status.Replaced is null ? "" : $", replaced {Show.Time(status.Replaced)}")}"
        );
        IEnumerable<string> lines =
        [
            .. status.Due.Select(test =>
                $"{(test.Overdue ? "OVERDUE" : "due"), -7}  {test.Type, -11}  {Show.Time(test.Due), -16}  {test.Reason}{(test.NotBefore is null ? "" : $", not before {Show.Time(test.NotBefore)}")}"
            ),
            .. status
                .Design.Where(limit => !limit.Met)
                .Select(limit => $"Design limit missed: {limit.Name} is {limit.Value:G5}, limit {limit.Limit:G5}"),
            .. status
                .Audits.Where(audit => !audit.MonthElapsed)
                .Select(audit => $"{audit.Test} came less than a month after the audit before it"),
            .. status
                .Audits.Where(audit => audit.ProductionMet == false)
                .Select(audit => $"{audit.Test} was made at {audit.ProductionPercent:0.#}% of normal production"),
            .. status
                .Availability.TakeLast(12)
                .Chunk(6)
                .Select(months =>
                    $"Availability: {string.Join(", ", months.Select(month => $"{month.Month} {month.Percent:0.0}%{(month.Met ? "" : " (low)")}"))}"
                ),
        ];
        lines.ToList().ForEach(line => Show.Line($"  {line}"));
    }
}
