using Ostwald.Audit.Verifying;

namespace Ostwald.Reporting.Console;

public static class Links
{
    public static string Plant(string plant) => $"{ConsoleHost.Root}/plants/{Uri.EscapeDataString(plant)}";

    public static string Campaign(string plant, string campaign) =>
        $"{Plant(plant)}/campaigns/{Uri.EscapeDataString(campaign)}";

    /// <summary>A campaign or a monitoring period.</summary>
    public static string Subject(string plant, string subject) => $"{ConsoleHost.Root}/{SubjectRoute(plant, subject)}";

    /// <summary>Its route under /api/v1.</summary>
    public static string SubjectRoute(string plant, string subject) =>
        $"plants/{Uri.EscapeDataString(plant)}/{Claim.RouteOf(subject)}/{Uri.EscapeDataString(subject)}";

    public static string Statement(string plant, string statement) =>
        $"{Plant(plant)}/statements/{Uri.EscapeDataString(statement)}";

    public static string Hour(string plant, DateTimeOffset start) =>
        HourPrefix(plant) + Uri.EscapeDataString($"{start:yyyy-MM-ddTHH:mmzzz}");

    public static string HourPrefix(string plant) => $"{Plant(plant)}/hour?time=";

    /// <summary>A route under /api/v1, fetched with the session's token.</summary>
    public static string Download(string route) => $"{ConsoleHost.Root}/download/{route}";
}
