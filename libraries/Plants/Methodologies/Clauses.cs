using Ostwald.Contracts.Findings;

namespace Ostwald.Plants.Methodologies;

public enum Topic
{
    Applicability,
    BaselineScenario,
    Monitoring,
    Production,
    Envelope,
    BaselineCampaign,
    BaselineFactor,
    Representativeness,
    OutlierFilter,
    Downtime,
    CampaignLength,
    Gauze,
    Regulation,
    ProjectFactor,
    MovingAverage,
    MinimumFactor,
    Reductions,
    AnalyserQuality,
}

/// <summary>Where each methodology speaks of a topic. AM0034 has headings and no section numbers.</summary>
public static class Clauses
{
    public static string Cite(this Methodology methodology, Topic topic)
    {
        // No document stands behind these two, so they cite their own rules by topic.
        if (!methodology.HasBaselineCampaign)
        {
            return $"{methodology.Title}, {OwnHeading(topic)}";
        }

        if (methodology.IsAlberta)
        {
            // Where Alberta has no section of its own, AM0034 holds.
            var section = AlbertaSection(topic) ?? $"2.5.1, by way of AM0034, {Am0034Heading(topic)}";
            return $"{methodology.Title}, {section}";
        }

        var equations = methodology.Id == Methodology.Am0034V5.Id ? V5Equations(topic) : "";
        return $"{methodology.Title}, {Am0034Heading(topic)}{equations}";
    }

    public static Finding Raise(
        this Methodology methodology,
        string code,
        Severity severity,
        Topic topic,
        string message,
        string? campaign = null
    ) => new Finding(code, severity, message, methodology.Cite(topic)) { Campaign = campaign }.WithRemedy(methodology);

    private static string Am0034Heading(Topic topic) =>
        topic switch
        {
            Topic.Applicability => "Applicability",
            Topic.BaselineScenario => "Additionality",
            Topic.Monitoring or Topic.Production or Topic.AnalyserQuality => "Monitoring methodology",
            Topic.Envelope => "Baseline emissions, step 1",
            Topic.BaselineCampaign => "Baseline emissions",
            Topic.BaselineFactor or Topic.Representativeness or Topic.OutlierFilter => "Baseline emissions, step 2",
            Topic.Downtime => "Downtime of automated measuring system",
            Topic.CampaignLength => "Campaign length",
            Topic.Gauze => "Composition of the ammonia oxidation catalyst",
            Topic.Regulation => "Impact of regulations",
            Topic.ProjectFactor => "Project emissions",
            Topic.MovingAverage => "Derivation of a moving average emission factor",
            Topic.MinimumFactor => "Minimum project emission factor",
            _ => "Emission reductions",
        };

    private static string OwnHeading(Topic topic) =>
        topic switch
        {
            Topic.BaselineFactor or Topic.BaselineScenario => "Baseline",
            Topic.Downtime => "Downtime",
            Topic.ProjectFactor or Topic.MovingAverage or Topic.MinimumFactor => "Campaign's factor",
            Topic.Regulation or Topic.Reductions => "Reductions",
            _ => "Monitoring",
        };

    private static string V5Equations(Topic topic) =>
        topic switch
        {
            Topic.BaselineFactor => ", equations 1 to 3",
            Topic.Regulation => ", equation 4",
            Topic.ProjectFactor => ", equations 5 to 7",
            Topic.MovingAverage => ", equations 8 and 9",
            Topic.Reductions => ", equation 10",
            _ => "",
        };

    private static string? AlbertaSection(Topic topic) =>
        topic switch
        {
            Topic.Applicability => "1.1",
            Topic.BaselineCampaign or Topic.BaselineScenario => "2.2",
            Topic.OutlierFilter or Topic.MovingAverage or Topic.Reductions => "2.5.1",
            Topic.Envelope => "2.5.1.1",
            Topic.Monitoring or Topic.Production or Topic.BaselineFactor or Topic.ProjectFactor => "Table 2.4",
            Topic.Downtime => "meter code 2.4.4",
            Topic.AnalyserQuality => "meter code 5",
            _ => null,
        };
}
