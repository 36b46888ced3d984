using Ostwald.Contracts.Results;

namespace Ostwald.Reporting.Console;

/// <summary>The figures by which the fleet page and a plant's overview sum up a result.</summary>
public static class Headlines
{
    /// <summary>The latest project campaign that has a factor.</summary>
    public static ProjectResult? LatestProject(this PlantResult result) =>
        result.Campaigns.OfType<ProjectResult>().LastOrDefault(project => project.EmissionFactor is not null);

    /// <summary>The latest project campaign's baseline factor, or else the reference baseline's own.</summary>
    public static double? LatestBaselineFactor(this PlantResult result)
    {
        var reference = result.Campaigns.OfType<BaselineResult>().FirstOrDefault(baseline => baseline.Reference);
        return result.LatestProject()?.BaselineFactor ?? reference?.EmissionFactor;
    }
}
