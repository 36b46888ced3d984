using Ostwald.Contracts.Findings;

namespace Ostwald.Reporting.Console;

/// <summary>Where a finding's hours are shown, and where its cause is mended.</summary>
public static class FindingLinks
{
    // The first entry of which a code holds a word is the one.
    private static readonly (string Words, string Page, string Label)[] Forms =
    [
        ("cbam-details", "settings/cbam", "CBAM"),
        ("cbam-ammonia cbam-lot cbam-source cbam-correction cbam-year", "emissions", "Emissions"),
        ("stated-factor", "settings/baseline", "Stated baseline"),
        ("annual-flow-measured", "settings", "Settings"),
        ("applicability additional scenario reassessment deviation gap-unexplained", "records", "Records"),
        ("limit-missing limit-declared specification", "settings/limits", "Limits"),
        ("analyser qal ast- test drift- audit rata calibration backup availability", "quality", "Quality"),
        ("regulation", "settings/regulations", "Regulations"),
        ("gwp uncertainty capacity materiality crediting evidence", "settings", "Settings"),
        (
            "running-hours-stopped impossible-stop no-operating moisture acid-from-ammonia",
            "settings/operation",
            "Operation"
        ),
        ("production logged-day strength no-acid acid-", "production", "Production"),
        ("gauze campaign rejected -after- representative invalid no-valid", "settings/campaigns", "Campaigns"),
        ("balance gas- factor pressure ammonia constant negative-emissions flow-", "settings/mapping", "Mapping"),
    ];

    public static (string Address, string Label) FormOf(string plant, Finding finding)
    {
        bool Fits((string Words, string, string) form) =>
            form.Words.Split(' ').Any(word => finding.Code.Contains(word, StringComparison.Ordinal));

        var (_, page, label) = Forms.Where(Fits).DefaultIfEmpty(("", "data", "Data")).First();
        return ($"{Links.Plant(plant)}/{page}", label);
    }

    /// <summary>Null for a finding that is about no hours.</summary>
    public static string? HoursOf(string plant, Finding finding)
    {
        var campaign = finding.Campaign ?? (finding.Campaigns is [var first, ..] ? first : null);
        if (finding.Hours.Count == 0)
        {
            return campaign is null ? null : $"{Links.Campaign(plant, campaign)}/hours";
        }

        if (finding.Campaign is not null)
        {
            return $"{Links.Campaign(plant, finding.Campaign)}/hours{PublicApi.Query(("finding", finding.Code))}#list";
        }

        var span = PublicApi.Query(
            ("from", finding.Hours.Min(hours => hours.From)),
            ("to", finding.Hours.Max(hours => hours.To))
        );
        return $"{Links.Plant(plant)}/trends{span}";
    }
}
