using Ostwald.Contracts.Emissions;

namespace Ostwald.Simulator;

/// <summary>The cbam.json of a synthetic plant. Its values are made up, and are no country's published ones.</summary>
internal static class SyntheticCbam
{
    private const string Synthetic = "Synthetic";
    private const double MwhPerTonneAmmonia = 0.042;

    public static CbamFile Of(IReadOnlyDictionary<int, double> ammoniaTonnesByYear) =>
        new()
        {
            Operator = new CbamOperator
            {
                Name = "Synthetic operator",
                RegistrationNumber = Synthetic,
                Address = Synthetic,
            },
            Installation = new CbamInstallation
            {
                Name = "Synthetic installation",
                RegistryId = Synthetic,
                UnLocode = Synthetic,
                Address = Synthetic,
                Latitude = 30,
                Longitude = 31,
            },
            Years = ammoniaTonnesByYear
                .Where(year => year.Key >= ReportingYear.FirstCbamYear)
                .ToDictionary(year => year.Key, year => InputsOf(year.Key, year.Value)),
        };

    private static CbamInputs InputsOf(int year, double ammoniaTonnes)
    {
        var verified = new AmmoniaLot
        {
            Basis = LotBasis.Actual,
            Tonnes = Math.Round(0.8 * ammoniaTonnes),
            TotalPerTonne = 1.9,
            IndirectPerTonne = 0.08,
            FreeAllocationPerTonne = 1.46,
            Origin = "Synthetic producer",
            Period = $"{year}",
        };
        var byDefault = verified with
        {
            Basis = LotBasis.Default,
            Tonnes = Math.Round(0.2 * ammoniaTonnes),
            TotalPerTonne = 2.2,
            IndirectPerTonne = 0.14,
            FreeAllocationPerTonne = null,
        };
        return new CbamInputs
        {
            OtherDirectTonnesCo2 = 300,
            Electricity =
            [
                new ElectricitySource(Math.Round(MwhPerTonneAmmonia * ammoniaTonnes), 0.45, "Synthetic grid"),
            ],
            Ammonia = [verified, byDefault],
            AcidStrengthPercent = 60,
            DefaultPerTonne = 2,
        };
    }
}
