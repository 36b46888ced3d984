using Ostwald.Contracts.Results;

namespace Ostwald.Reports.Fleet;

/// <summary>A project campaign's abatement, beside the age of the N2O catalyst half way through it.</summary>
public sealed record CatalystAge(string Campaign, double AgeDays, double AbatementPercent)
{
    /// <summary>With no date of installation, the catalyst is as old as the first project campaign.</summary>
    public static List<CatalystAge> Of(PlantResult result, PlantPlanning? planning)
    {
        var projects = result.Campaigns.OfType<ProjectResult>().ToList();
        var installed = planning?.CatalystsInstalled ?? [];
        var points = new List<CatalystAge>();
        foreach (var project in projects)
        {
            if (project is not { EmissionFactor: { } factor, BaselineFactor: > 0 and var baseline })
            {
                continue;
            }

            var end = project.End ?? project.Start.AddHours(project.OperatingHours);
            var middle = (project.Start + ((end - project.Start) / 2)).DateTime;
            var since = installed
                .Select(day => day.ToDateTime(TimeOnly.MinValue))
                .Where(day => day <= middle)
                .DefaultIfEmpty(projects[0].Start.DateTime)
                .Max();
            points.Add(new CatalystAge(project.Id, (middle - since).TotalDays, 100 * (1 - (factor / baseline))));
        }

        return points;
    }
}
