using Microsoft.AspNetCore.Mvc.Rendering;
using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Plants;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Reports;
using static Ostwald.Reporting.Console.Settings.SettingKind;

namespace Ostwald.Reporting.Console.Settings;

/// <summary>Every setting of a plant, as the forms under Settings ask for it.</summary>
public static class SettingSections
{
    public static IReadOnlyList<SettingSection> All { get; } =
    [
        new("general", "General", General),
        new("operation", "Operation", Operation),
        new("mapping", "Mapping", MappingSettings.Groups),
        new("baseline", "Stated baseline", StatedBaseline),
        new("limits", "Limits", Limits),
        new("regulations", "Regulations", Regulations),
        new("campaigns", "Campaigns", Campaigns),
        new("project", "Project", Project),
        new("cbam", "CBAM", CbamSettings.Parties),
    ];

    /// <summary>With one row of each list.</summary>
    public static IEnumerable<Setting> EverySetting()
    {
        var plant = new Plant
        {
            Id = "",
            TimeZone = "",
            Methodology = "",
            DesignCapacityTonnesPerYear = 0,
            CreditingStart = default,
            Campaigns =
            [
                new Campaign
                {
                    Id = "",
                    Kind = CampaignKind.Project,
                    Start = default,
                },
            ],
        };
        return All.SelectMany(section => section.Groups(plant))
            .Concat(CbamSettings.OfYear(new CbamInputs()))
            .SelectMany(group => group.Settings);
    }

    /// <summary>A group for each item of a list, and one for a new item.</summary>
    internal static IEnumerable<SettingGroup> Rows(
        string path,
        int count,
        string noun,
        Func<string, Setting[]> settingsAt
    ) =>
        Enumerable
            .Range(0, count + 1)
            .Select(index =>
                index < count
                    ? new SettingGroup(
                        $"{Readable.Words(noun)} {index + 1}",
                        settingsAt($"{path}[{index}]"),
                        "Empty every field to remove it."
                    )
                    : new SettingGroup($"Another {noun}", settingsAt($"{path}[{index}]"), IsFolded: count > 0)
            );

    private static IEnumerable<SettingGroup> General(Plant plant) =>
        [
            new(
                "The plant",
                [
                    new("name", "Name"),
                    new("timeZone", "Time zone", Text, "Such as Europe/Warsaw.") { Required = true },
                    new("methodology", "Methodology")
                    {
                        Required = true,
                        Options = [.. Methodology.All.Select(known => new SelectListItem(known.Title, known.Id))],
                        Term = "Methodology",
                    },
                    new("synthetic", "The readings are simulated", Flag),
                ]
            ),
            new(
                "Crediting",
                [
                    new("gwp", "GWP of N2O", Number) { Required = true, Term = "GWP" },
                    new("creditingStart", "Crediting starts", Date, "Unless it only reports emissions.")
                    {
                        Term = "Crediting period",
                    },
                    new("creditingEnd", "First day not credited", Date),
                    new("designCapacityTonnesPerYear", "Design capacity", Number, "t of 100% acid a year.")
                    {
                        Term = "Design capacity",
                    },
                    new("designCapacitySource", "Source of the design capacity"),
                    new("catalystInstalled", "Catalyst first installed", Date),
                    new("uncertaintyPercent", "Uncertainty, %", Number, "Or record a budget.") { Term = "UNC" },
                    Setting.Choice<UncertaintyKind>("uncertaintyKind", "Kind of uncertainty", blank: null),
                    new("materialityPercent", "Materiality, %", Number) { Required = true, Term = "Materiality" },
                ]
            ),
            new(
                "Quality assurance and the permit",
                [
                    new("qualityAssurancePlan", "Quality assurance plan", Text, "Its title, revision and date."),
                    new("permit.reference", "Permit"),
                    new("permit.qal2IntervalYears", "Years between QAL2s", Number, "The default is 3.")
                    {
                        Term = "QAL2",
                    },
                    new("permit.astIntervalMonths", "Months between ASTs", Number, "The default is 12.")
                    {
                        Term = "AST",
                    },
                    new("permit.measuredFlowApproval", "Approval of a measured flow") { Term = "Air balance" },
                ]
            ),
        ];

    private static IEnumerable<SettingGroup> Operation(Plant plant) =>
        [
            new(
                "Hours and gas",
                [
                    new("operatingTemperatureC", "Operates from, °C", Number, "Needed without a running channel.")
                    {
                        Term = "Operating hour",
                    },
                    new(
                        "validHourShare",
                        "Share of readings for an hour",
                        Number,
                        "From 0 to 1. The default is the methodology's."
                    ),
                    new("stackAreaM2", "Stack area, m²", Number, "Needed for flow in m/s."),
                    new("moisturePercent", "Water in the stack gas, %", Number) { Term = "Wet" },
                ]
            ),
            new(
                "Acid from ammonia",
                [
                    new("ammoniaBalance.efficiencyPercent", "Conversion efficiency, %", Number),
                    new("ammoniaBalance.justification", "Justification of the efficiency"),
                ],
                "For hours with neither a logged day nor an acid reading."
            ),
        ];

    private static IEnumerable<SettingGroup> StatedBaseline(Plant plant) =>
        [
            new(
                "Its source",
                [new("statedBaseline.source", "Contract or programme") { Term = "Stated baseline" }],
                "The factors are used under the methodology “Stated baseline”."
            ),
            .. Rows("statedBaseline.factors", plant.StatedBaseline?.Factors.Count ?? 0, "factor", at =>
                [new($"{at}.from", "In force from", Date), new($"{at}.kgPerTonne", "Factor, kg N2O/t acid", Number)]
            ),
        ];

    private static IEnumerable<SettingGroup> Limits(Plant plant) =>
        [
            new(
                "Declared limits",
                [.. LimitsAt("declaredLimits")],
                "Each applies only where the historic campaigns give no limit."
            ),
            new("Design specification", [.. LimitsAt("specification")], "The envelope must lie inside it."),
        ];

    private static IEnumerable<Setting> LimitsAt(string path)
    {
        foreach (var parameter in EnvelopeParameter.All)
        {
            var at = $"{path}.{parameter.Field}";
            yield return new($"{at}.min", $"Lowest {parameter.Title}, {parameter.Unit}", Number);
            yield return new($"{at}.max", $"Highest {parameter.Title}, {parameter.Unit}", Number);
            yield return new($"{at}.source", $"Source for {parameter.Title}");
        }

        yield return new($"{path}.normalCampaignLengthTonnes", "Normal campaign length, t", Number)
        {
            Term = "CL_normal",
        };
        yield return new($"{path}.source", "Source for the rest", Text, "The manual, the supplier or the literature.");
    }

    private static IEnumerable<SettingGroup> Regulations(Plant plant) =>
        Rows("regulations", plant.Regulations.Count, "legal limit", at =>
            [
                new($"{at}.from", "In force from", Date),
                Setting.Choice<RegulationKind>($"{at}.kind", "Kind of limit", blank: ""),
                new($"{at}.limit", "Limit", Number, "By its kind: kg/t, t a year, kg/h or mg/Nm³.") { Term = "EF_reg" },
                new($"{at}.source", "Source"),
            ]
        );

    private static IEnumerable<SettingGroup> Campaigns(Plant plant) =>
        plant.Campaigns.Select(
            (campaign, index) =>
                new SettingGroup($"Campaign {campaign.Id}", CampaignAt($"campaigns[{index}]"), IsFolded: true)
        );

    private static Setting[] CampaignAt(string at) =>
        [
            Setting.Choice<CampaignKind>($"{at}.kind", "Kind", blank: null),
            new($"{at}.start", "Start", Time) { Required = true },
            new($"{at}.end", "End", Time),
            new($"{at}.gauze.supplier", "Gauze supplier") { Term = "Gauze" },
            new($"{at}.gauze.composition", "Gauze composition", Pairs, "Percent by metal: Pt 90, Rh 10"),
            new($"{at}.gauze.justification", "Justification of another gauze"),
            new($"{at}.open", "It is still running, or is opened again", Flag),
            new($"{at}.newCatalyst", "It began with fresh N2O catalyst", Flag),
            new($"{at}.abnormal", "A historic campaign that was abnormal", Flag),
            new($"{at}.rejected", "A baseline that was rejected", Flag),
        ];

    private static IEnumerable<SettingGroup> Project(Plant plant) =>
        [
            new(
                "For the monitoring report",
                [
                    new("project.title", "Title of the project"),
                    new("project.reference", "Reference", Text, "The programme, and its number for the project."),
                    new("project.site.name", "Site"),
                    new("project.site.address", "Address"),
                    new("project.site.latitude", "Latitude, ° north", Number),
                    new("project.site.longitude", "Longitude, ° east", Number),
                    new(
                        "project.exAnte.tonnesCo2eByYear",
                        "Plan, t CO2e by year",
                        Pairs,
                        "Such as 2025 350000, 2026 360000"
                    )
                    {
                        Term = "Estimate",
                    },
                    new("project.exAnte.source", "Source of the plan"),
                ]
            ),
            .. Rows("project.participants", plant.Project?.Participants.Count ?? 0, "participant", at =>
                [new($"{at}.name", "Name"), new($"{at}.role", "Role")]
            ),
            .. Rows("project.instruments", plant.Project?.Instruments.Count ?? 0, "instrument", at =>
                [
                    new($"{at}.measures", "What it measures"),
                    new($"{at}.model", "Model"),
                    new($"{at}.serialNumber", "Serial number"),
                    new($"{at}.calibrated", "Calibrated", Date),
                    new($"{at}.validUntil", "Valid until", Date),
                ]
            ),
        ];
}
