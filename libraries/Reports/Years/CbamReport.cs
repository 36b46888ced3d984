using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Json;
using Ostwald.Crediting.Annual;
using Ostwald.Crediting.Cbam;
using Ostwald.Reports.Documents;
using Ostwald.Reports.Monitoring;
using Ostwald.Reports.Monitoring.Chapters;
using static Ostwald.Reports.Shown;

namespace Ostwald.Reports.Years;

/// <summary>The operator's emissions report (Implementing Regulation 2025/2547, Annex IV).</summary>
internal static class CbamReport
{
    private const int Decimals = 5;

    public static Document Of(PlantEvidence evidence, ReportedYear year)
    {
        var emissions = year.AsOf(evidence.Now);
        var cbam = emissions.Cbam!;
        var inputs = evidence.Inputs.Plant.Cbam?.Years.GetValueOrDefault(cbam.Year) ?? new CbamInputs();
        return new Document(
            $"Operator's emissions report: {evidence.Name}, {cbam.Year}",
            $"Nitric acid, CN 2808 00 00, of plant '{cbam.Plant}', under "
                + $"{CbamValues.MethodAct}.{evidence.SyntheticNote}",
            YearReports.WhyProvisional(evidence, year),
            [
                new Heading("Embedded emissions", IsChapter: true),
                new KeyFigures(
                    ("Embedded, t CO2e/t acid", Number(cbam.EmbeddedPerTonne, Decimals)),
                    ("Direct", Number(cbam.DirectPerTonne, Decimals)),
                    ("Indirect", Number(cbam.IndirectPerTonne, Decimals)),
                    ("Free allocation", Number(cbam.FreeAllocationPerTonne, Decimals))
                ),
                Figures(cbam, inputs),
                .. AgainstDefault(cbam),
                new Heading("Operator and installation", IsChapter: true),
                Parties(emissions),
                new Heading("Electricity and ammonia", IsChapter: true),
                Electricity(inputs),
                Lots(inputs, cbam.Year),
                new Heading("Monitoring method and data gaps", IsChapter: true),
                .. AnnualReport.Monitoring(evidence, emissions.Annual!, year.Span),
                new Heading("Findings"),
                Sections.Findings(cbam.Findings),
                .. SignOffChapter.OfYear(evidence, year.Year),
                .. Sections.Hashes(evidence),
            ]
        );
    }

    private static Table Figures(CbamResult cbam, CbamInputs inputs) =>
        new(
            ["Figure", ">Value"],
            [
                ["N2O, t CO2e", Number(cbam.N2oTonnesCo2e)],
                [
                    "Other direct emissions, t CO2",
                    inputs.OtherDirectTonnesCo2 is null ? Missing : Number(inputs.OtherDirectTonnesCo2, 1),
                ],
                ["The installation's total direct emissions, t CO2e", Number(cbam.OwnDirectTonnesCo2e)],
                ["Acid made, t at 100%", Number(cbam.AcidTonnes, 1)],
                [
                    "Its strength as sold, %",
                    inputs.AcidStrengthPercent is null ? Missing : Number(inputs.AcidStrengthPercent, 1),
                ],
                ["Nitrogen, kg in a tonne at 100%", Number(CbamValues.KgNitrogenPerTonne, 2)],
                [
                    "Nitrogen, kg in a tonne as sold",
                    Number(CbamValues.KgNitrogenPerTonne * inputs.AcidStrengthPercent / 100, 2),
                ],
                ["Embedded, t CO2e a kg of nitrogen", Number(cbam.EmbeddedPerKgNitrogen, 8)],
                ["Share that rests on default values, %", Number(cbam.DefaultSharePercent, 1)],
                [
                    "Share of free allocation in this year",
                    Number(EmbeddedEmissions.AllocationFactor(cbam.Year, inputs), 3),
                ],
            ]
        );

    private static Block[] AgainstDefault(CbamResult cbam) =>
        cbam.AgainstDefault is not { } compared
            ? []
            :
            [
                new Heading("Against the default value"),
                new KeyFigures(
                    ("Charged by default, t CO2e/t", Number(compared.ChargedByDefaultPerTonne, Decimals)),
                    ("Charged by these figures", Number(compared.ChargedPerTonne, Decimals)),
                    ("Saving", Number(compared.SavingPerTonne, Decimals)),
                    ("Saving on all the acid, t CO2e", Number(compared.SavingPerTonne * cbam.AcidTonnes))
                ),
                new Paragraph("What is charged is the embedded emissions less the free allocation, and never below 0."),
            ];

    private static Table Parties(YearEmissions emissions)
    {
        var site = emissions.Installation;
        return new Table(
            ["Item", "Entry"],
            [
                ["Operator", OrMissing(emissions.Operator?.Name)],
                ["Registration number", OrMissing(emissions.Operator?.RegistrationNumber)],
                ["Operator's address", OrMissing(emissions.Operator?.Address)],
                ["Installation", OrMissing(site?.Name)],
                ["CBAM Registry id", OrMissing(site?.RegistryId)],
                ["UN/LOCODE", OrMissing(site?.UnLocode)],
                ["Installation's address", OrMissing(site?.Address)],
                [
                    "Coordinates",
                    site is { Latitude: not null, Longitude: not null }
                        ? $"{site.Latitude}° N, {site.Longitude}° E"
                        : Missing,
                ],
            ]
        );
    }

    private static Block Electricity(CbamInputs inputs) =>
        Table.Of(
            ["Source of electricity", ">MWh", ">t CO2/MWh", ">t CO2"],
            (inputs.Electricity ?? []).Select(source =>
                new[]
                {
                    OrMissing(source.Source),
                    Number(source.Mwh, 1),
                    Number(source.TonnesCo2PerMwh, 3),
                    Number(source.Mwh * source.TonnesCo2PerMwh, 1),
                }
            ),
            inputs.Electricity is null ? $"{Missing}: the electricity is not stated." : "No electricity was used."
        );

    private static Block Lots(CbamInputs inputs, int year)
    {
        string[] Row(AmmoniaLot lot)
        {
            var brought = LotEmissions.Of(lot, EmbeddedEmissions.AllocationFactor(year, inputs));
            return
            [
                OrMissing(lot.Origin),
                OrMissing(lot.Period),
                OstwaldJson.NameOf(lot.Basis),
                Number(lot.Tonnes, 1),
                Number(lot.TotalPerTonne, 3),
                Number(brought.Total - brought.Indirect, 1),
                Number(brought.Indirect, 1),
                Number(brought.FreeAllocation, 1),
            ];
        }

        return Table.Of(
            [
                "Origin of the ammonia",
                "Period",
                "Basis",
                ">Tonnes",
                ">t CO2e/t",
                ">Direct, t CO2e",
                ">Indirect, t CO2e",
                ">Free allocation, t CO2e",
            ],
            inputs.Ammonia.Select(Row),
            $"{Missing}: no lot of ammonia is entered."
        );
    }
}
