using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Findings;

/// <summary>What the reader of files had to assume, and what an earlier version of it got wrong.</summary>
internal static class FileFindings
{
    private static readonly FindingKind StrengthAssumed = new("strength-assumed", Severity.Note, Topic.Production);
    private static readonly FindingKind Misread = new("file-misread", Severity.Blocking, Topic.Monitoring);

    public static IEnumerable<Finding> Of(PlantOperation operation)
    {
        if (operation.Readings.DaysWithoutStrength is { IsEmpty: false } days)
        {
            var message =
                $"The production log gives no strength for {days.Count} days from {days.Min:O} to {days.Max:O}, "
                + "so their tonnes count as 100% acid.";
            yield return StrengthAssumed.Raise(operation.Methodology, campaign: null, message);
        }

        foreach (var file in operation.Readings.MisreadFiles)
        {
            var touched = operation
                .Campaigns.Where(run => run.Start < file.Hours.To && file.Hours.From < run.End)
                .Select(run => run.Id)
                .ToList();
            yield return touched.Count == 0
                ? Of(operation, file) with
                {
                    Severity = Severity.Warning,
                }
                : Of(operation, file) with
                {
                    Campaigns = touched,
                };
        }
    }

    public static IEnumerable<Finding> OfYear(PlantOperation operation, int year) =>
        operation
            .Readings.MisreadFiles.Where(file =>
                file.Hours.From.Year <= year && year <= file.Hours.To.AddTicks(-1).Year
            )
            .Select(file => Of(operation, file));

    private static Finding Of(PlantOperation operation, MisreadFile file)
    {
        var message =
            $"Version {file.ReaderVersion} of the reader may have misread {Quoted.Text(file.Name)}. {file.Cause}";
        return Misread.Raise(operation.Methodology, campaign: null, message) with { Hours = [file.Hours] };
    }
}
