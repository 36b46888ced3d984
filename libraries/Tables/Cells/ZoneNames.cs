namespace Ostwald.Tables.Cells;

/// <summary>The abbreviations of time zones. Some stand for several.</summary>
public static class ZoneNames
{
    private static readonly (string Names, double Hours)[] Zones =
    [
        ("WET", 0),
        ("WEST CET MEZ WAT", 1),
        ("CEST MESZ EET OEZ SAST CAT", 2),
        ("EEST OESZ MSK TRT EAT IDT", 3),
        ("IRST", 3.5),
        ("MSD", 4),
        ("PKT UZT", 5),
        ("ICT WIB", 7),
        ("HKT SGT MYT PHT AWST", 8),
        ("JST KST", 9),
        ("ACST", 9.5),
        ("AEST", 10),
        ("ACDT", 10.5),
        ("AEDT", 11),
        ("NZST", 12),
        ("NZDT", 13),
        ("BRT ART ADT CLST", -3),
        ("EDT CLT", -4),
        ("CDT COT PET", -5),
        ("MDT", -6),
        ("MST PDT", -7),
        // Each of these has more than one meaning.
        ("BST IST", 1),
        ("IST", 2),
        ("AST", 3),
        ("IST", 5.5),
        ("BST", 6),
        ("CST PST", 8),
        ("EST", 10),
        ("AST", -4),
        ("EST", -5),
        ("CST", -6),
        ("PST", -8),
    ];

    // Where the logger's zone has none of their offsets, these still have one usual meaning.
    private static readonly Dictionary<string, int> UsualHours = new()
    {
        ["EST"] = -5,
        ["PST"] = -8,
        ["BST"] = 1,
    };

    public static bool IsKnown(string name) => Meanings(name).Count > 0;

    /// <summary>
    /// Null if the name is unknown, or has several meanings and the logger's zone does not tell which.
    /// </summary>
    /// <param name="homeOffsetsSeconds">The offsets of the logger's zone, or null to take any meaning.</param>
    public static int? OffsetSeconds(string name, IReadOnlyList<int>? homeOffsetsSeconds)
    {
        var meanings = Meanings(name);
        if (meanings.Count > 1 && homeOffsetsSeconds is not null)
        {
            var atHome = meanings.FindAll(homeOffsetsSeconds.Contains);
            var usual = UsualHours.TryGetValue(name, out var hours) ? hours * 3600 : (int?)null;
            return atHome is [var only] ? only : usual;
        }

        return meanings.Count > 0 ? meanings[0] : null;
    }

    public static string OffsetText(int seconds) =>
        $"{(seconds < 0 ? '-' : '+')}{TimeSpan.FromSeconds(Math.Abs(seconds)):hh\\:mm}";

    private static List<int> Meanings(string name) =>
        [.. Zones.Where(zone => zone.Names.Split(' ').Contains(name)).Select(zone => (int)(zone.Hours * 3600))];
}
