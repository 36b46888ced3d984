using Ostwald.Contracts.Plants;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Time;

namespace Ostwald.Plants.Settings;

/// <summary><see cref="Record"/> is the latest evidence for it, if any.</summary>
public sealed record ApplicabilityCondition(string Id, string Description, ApplicabilityRecord? Record = null);

/// <summary>The conditions under which each methodology may be used.</summary>
public static class Applicability
{
    private static readonly ApplicabilityCondition[] Common =
    [
        new("no-abatement-shut-down", "No existing N2O abatement is shut down for the project."),
        new("production-unaffected", "The project leaves acid production as it was."),
        new(
            "continuous-measurement",
            "Concentration and flow can be measured continuously, for a campaign before the catalyst and ever after."
        ),
    ];

    private static readonly ApplicabilityCondition[] Am0034 =
    [
        new("existing-capacity", "The credited capacity was in commercial production by the end of 2005."),
        new("no-n2o-regulation", "The host country neither requires nor rewards lower N2O from acid plants."),
        new("nox-not-increased", "NOx emissions do not rise."),
        new("no-nscr", "Any NOx unit from before the project is not non-selective catalytic reduction."),
        new("no-process-emissions", "The catalyst causes no greenhouse gas emissions of its own."),
    ];

    private static readonly ApplicabilityCondition[] OnlyV2 =
    [
        new("no-abatement-installed", "The plant has no N2O abatement yet."),
    ];

    private static readonly ApplicabilityCondition[] Alberta =
    [
        new("controlled-conditions", "A description of the technology shows that abatement is controlled."),
        new("actual-measurement", "Reductions rest on measurement."),
        new("offset-eligibility", "The project is eligible in the Alberta Offset System."),
    ];

    public static IReadOnlyList<ApplicabilityCondition> Conditions { get; } =
    [.. Common, .. Am0034, .. OnlyV2, .. Alberta];

    public static IReadOnlyList<ApplicabilityCondition> Of(Plant plant, Methodology methodology)
    {
        var clock = PlantClock.For(plant.TimeZone);
        var records = plant
            .Records.OfType<ApplicabilityRecord>()
            .OrderBy(record => clock.Resolve(record.Time))
            .ToList();
        ApplicabilityRecord? LatestFor(string condition) => records.FindLast(record => record.Condition == condition);
        return ConditionsOf(methodology).ConvertAll(condition => condition with { Record = LatestFor(condition.Id) });
    }

    private static List<ApplicabilityCondition> ConditionsOf(Methodology methodology)
    {
        // A contract or programme has conditions of its own, which Ostwald does not know.
        if (!methodology.HasBaselineCampaign)
        {
            return [];
        }

        List<ApplicabilityCondition> conditions = [.. Common];
        conditions.AddRange(methodology.IsAlberta ? Alberta : Am0034);
        if (methodology.Id == Methodology.Am0034V2.Id)
        {
            conditions.AddRange(OnlyV2);
        }

        return conditions;
    }
}
