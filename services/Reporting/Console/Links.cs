namespace Ostwald.Reporting.Console;

public static class Links
{
    public static string Plant(string plant) => $"{ConsoleHost.Root}/plants/{Uri.EscapeDataString(plant)}";

    public static string Campaign(string plant, string campaign) =>
        $"{Plant(plant)}/campaigns/{Uri.EscapeDataString(campaign)}";

    public static string Hour(string plant, DateTimeOffset start) =>
        $"{Plant(plant)}/hour?time={Uri.EscapeDataString($"{start:yyyy-MM-ddTHH:mmzzz}")}";

    /// <summary>A route under /api/v1, fetched with the session's token.</summary>
    public static string Download(string route) => $"{ConsoleHost.Root}/download/{route}";
}
