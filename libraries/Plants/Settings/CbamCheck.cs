using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Plants.Settings;

/// <summary>
/// Refuses CBAM inputs that contradict each other or cannot be true. What is only missing gives a finding.
/// </summary>
public static class CbamCheck
{
    private const int MaxRows = 1000;
    private const double MaxQuantity = 1e8;

    // Ammonia from coal has about 5 t CO2e a tonne, and electricity from lignite about 1.3 t CO2 a MWh.
    private const double MaxPerTonne = 20;
    private const double MaxTonnesCo2PerMwh = 3;

    /// <param name="at">The setting that holds it, with its dot.</param>
    public static CbamFile Checked(CbamFile file, string at = "")
    {
        CheckRange(file.Installation?.Latitude, -90, 90, $"{at}installation.latitude");
        CheckRange(file.Installation?.Longitude, -180, 180, $"{at}installation.longitude");
        foreach (var (year, inputs) in file.Years)
        {
            BadInputException.Unless(
                year >= ReportingYear.FirstCbamYear && PlantTime.IsPlausibleYear(year),
                $"{at}years.{year}",
                $"These rules of CBAM apply from {ReportingYear.FirstCbamYear}, and not to {year}."
            );
            BadInputException.Unless(
                inputs is not null,
                $"{at}years.{year}",
                "Give the year's inputs, or leave it out."
            );
            Checked(inputs, $"{at}years.{year}.");
        }

        return file;
    }

    public static CbamInputs Checked(CbamInputs inputs, string at = "")
    {
        CheckRange(inputs.OtherDirectTonnesCo2, 0, MaxQuantity, $"{at}otherDirectTonnesCo2");
        CheckRange(inputs.AcidStrengthPercent, 1, 100, $"{at}acidStrengthPercent");
        CheckRange(inputs.DefaultPerTonne, 0, MaxPerTonne, $"{at}defaultPerTonne");
        CheckRange(inputs.CbamFactor, 0, 1, $"{at}cbamFactor");
        CheckRange(inputs.CorrectionFactor, 0, 1, $"{at}correctionFactor");
        BadInputException.Unless(inputs.Ammonia.Count <= MaxRows, $"{at}ammonia", $"Give at most {MaxRows:N0} lots.");
        BadInputException.Unless(
            !(inputs.Electricity?.Count > MaxRows),
            $"{at}electricity",
            $"Give at most {MaxRows:N0} sources."
        );
        foreach (var (index, source) in (inputs.Electricity ?? []).Index())
        {
            CheckRange(source.Mwh, 0, MaxQuantity, $"{at}electricity[{index}].mwh");
            CheckRange(source.TonnesCo2PerMwh, 0, MaxTonnesCo2PerMwh, $"{at}electricity[{index}].tonnesCo2PerMwh");
        }

        foreach (var (index, lot) in inputs.Ammonia.Index())
        {
            CheckLot(lot, $"{at}ammonia[{index}].");
        }

        return inputs;
    }

    private static void CheckLot(AmmoniaLot lot, string at)
    {
        CheckRange(lot.Tonnes, 0, MaxQuantity, $"{at}tonnes");
        CheckRange(lot.TotalPerTonne, 0, MaxPerTonne, $"{at}totalPerTonne");
        CheckRange(lot.IndirectPerTonne, 0, MaxPerTonne, $"{at}indirectPerTonne");
        CheckRange(lot.FreeAllocationPerTonne, 0, MaxPerTonne, $"{at}freeAllocationPerTonne");
        BadInputException.Unless(
            lot.Basis == LotBasis.Exempt
                ? !(lot.TotalPerTonne > 0 || lot.IndirectPerTonne > 0)
                : lot.TotalPerTonne is not null,
            $"{at}totalPerTonne",
            lot.Basis == LotBasis.Exempt
                ? "An exempt lot has no emissions. Leave them out, or give it another basis."
                : "A lot that is not exempt needs its emissions per tonne."
        );
        BadInputException.Unless(
            !(lot.IndirectPerTonne > lot.TotalPerTonne),
            $"{at}indirectPerTonne",
            "The indirect emissions are a part of the total, and cannot exceed it."
        );
        BadInputException.Unless(
            lot.Basis == LotBasis.Actual || !(lot.FreeAllocationPerTonne > 0),
            $"{at}freeAllocationPerTonne",
            "Only an actual lot states its free allocation. That of the others is fixed by the rules."
        );
    }

    private static void CheckRange(double? value, double least, double most, string setting) =>
        BadInputException.Unless(
            value is null || (value >= least && value <= most),
            setting,
            value < 0 && least >= 0
                ? "This cannot be negative."
                : $"This must be from {least:N0} to {most:N0}. Is its unit right?"
        );
}
