using Ostwald.Reports.Documents;
using static Ostwald.Reports.Readable;
using static Ostwald.Reports.Shown;

namespace Ostwald.Reports.Monitoring.Chapters;

/// <summary>Whose report this is, of what, and which version.</summary>
internal static class ProjectChapter
{
    public static Block[] Of(PlantEvidence evidence, ReportScope scope)
    {
        var project = evidence.Ledger.Plant.Project;
        var participants = project?.Participants.Select(one =>
            one.Role is null ? one.Name : $"{one.Name} ({one.Role})"
        );
        var site = project?.Site;
        var hasCoordinates = site is { Latitude: not null, Longitude: not null };
        string[][] rows =
        [
            ["Title", OrMissing(project?.Title)],
            ["Reference", OrMissing(project?.Reference)],
            ["Participants", OrMissing(string.Join("; ", participants ?? []))],
            ["Site", OrMissing(site?.Name)],
            ["Address", OrMissing(site?.Address)],
            ["Coordinates", hasCoordinates ? $"{site!.Latitude}° N, {site.Longitude}° E" : Missing],
            ["Methodology", evidence.Ledger.Methodology.Title],
            ["Monitored", $"from {Time(scope.Span.From)} up to {Time(scope.Span.To)}"],
            ["Version of this report", VersionOf(evidence, scope)],
            [
                "Date of this report",
                evidence.Now is { } now ? $"{evidence.Ledger.Operation.Clock.At(now):yyyy-MM-dd}" : Missing,
            ],
        ];
        return [new Heading("The project", IsChapter: true), new Table(["Item", "Entry"], rows)];
    }

    // A report has the number of the statement that it supports.
    private static string VersionOf(PlantEvidence evidence, ReportScope scope)
    {
        var signed = evidence.Statements.Count(scope.IsAbout);
        var isSigned =
            scope.Subject is not null && scope.StatementsIn(evidence) is [var latest] && evidence.Supports(latest);
        return isSigned ? $"{signed}" : $"{signed + 1}, a draft";
    }
}
