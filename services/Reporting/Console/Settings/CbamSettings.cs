using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Plants;
using static Ostwald.Reporting.Console.Settings.SettingKind;

namespace Ostwald.Reporting.Console.Settings;

/// <summary>What CBAM needs beside the readings, as its forms ask for it.</summary>
internal static class CbamSettings
{
    public static IEnumerable<SettingGroup> Parties(Plant plant) =>
        [
            new(
                "The operator",
                [
                    new("cbam.operator.name", "Operator's name"),
                    new("cbam.operator.registrationNumber", "Registration number"),
                    new("cbam.operator.address", "Operator's address"),
                ],
                "For the operator's report under CBAM. Each year's inputs are under Emissions."
            ),
            new(
                "The installation",
                [
                    new("cbam.installation.name", "Installation's name"),
                    new("cbam.installation.registryId", "CBAM Registry id"),
                    new("cbam.installation.unLocode", "UN/LOCODE"),
                    new("cbam.installation.address", "Installation's address"),
                    new("cbam.installation.latitude", "Latitude, ° north", Number),
                    new("cbam.installation.longitude", "Longitude, ° east", Number),
                ]
            ),
        ];

    public static IEnumerable<SettingGroup> OfYear(CbamInputs inputs) =>
        [
            new(
                "The year",
                [
                    new(
                        "otherDirectTonnesCo2",
                        "Other direct, t CO2",
                        Number,
                        "Fuel, imported heat and urea. 0 if none."
                    )
                    {
                        Required = true,
                    },
                    new("acidStrengthPercent", "Strength as sold, %", Number),
                    new("defaultPerTonne", "Default value, t CO2e/t", Number, "The acid's, to compare with.")
                    {
                        Term = "Default value",
                    },
                    new("cbamFactor", "CBAM factor", Number, "Only if it has been revised.")
                    {
                        Term = "Free allocation",
                    },
                    new("correctionFactor", "Correction factor", Number, "The default is 1."),
                ]
            ),
            .. SettingSections.Rows("electricity", inputs.Electricity?.Count ?? 0, "source of electricity", at =>
                [
                    new($"{at}.source", "Source"),
                    new($"{at}.mwh", "MWh", Number),
                    new($"{at}.tonnesCo2PerMwh", "t CO2 a MWh", Number),
                ]
            ),
            .. SettingSections.Rows("ammonia", inputs.Ammonia.Count, "lot of ammonia", LotAt),
        ];

    private static Setting[] LotAt(string at) =>
        [
            Setting.Choice<LotBasis>($"{at}.basis", "Basis", blank: "") with
            {
                Term = "Lot",
            },
            new($"{at}.tonnes", "Ammonia, t", Number),
            new($"{at}.totalPerTonne", "Total, t CO2e/t", Number, "Before any mark-up."),
            new($"{at}.indirectPerTonne", "Of which indirect", Number),
            new($"{at}.freeAllocationPerTonne", "Free allocation, t CO2e/t", Number, "For an actual lot."),
            new($"{at}.origin", "Origin"),
            new($"{at}.period", "Period"),
        ];
}
