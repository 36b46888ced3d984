using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Plants;
using Ostwald.Crediting.Annual;
using Ostwald.Crediting.Means;

namespace Ostwald.Crediting.Cbam;

/// <summary>
/// The emissions embedded in a year's acid (Implementing Regulation 2025/2547, Annex III), and its free allocation
/// (2025/2620).
/// </summary>
public static class EmbeddedEmissions
{
    public static CbamResult Of(Plant plant, MonitoredYear year)
    {
        var annual = year.Result;
        var inputs = plant.Cbam?.Years.GetValueOrDefault(annual.Year);
        var result = new CbamResult(plant.Id, annual.Year, year.Hours.Sum(hour => hour.AcidTonnes ?? 0))
        {
            N2oTonnesCo2e = annual.Co2eTonnes,
        };
        var isDefined =
            annual.Co2eTonnes is not null
            && Factors.CanDivideBy(result.AcidTonnes)
            && inputs?.Ammonia.Sum(lot => lot.Tonnes) > 0;
        var figures = isDefined ? WithFigures(result, inputs!) : result;
        return figures with { Findings = [.. CbamFindings.Of(plant, year, result.AcidTonnes), .. annual.Findings] };
    }

    /// <summary>The year's share of free allocation, with the cross-sectoral correction.</summary>
    public static double AllocationFactor(int year, CbamInputs inputs) =>
        CbamValues.FactorOf(year, inputs) * (inputs.CorrectionFactor ?? 1);

    private static CbamResult WithFigures(CbamResult result, CbamInputs inputs)
    {
        var acidTonnes = result.AcidTonnes;
        var factor = AllocationFactor(result.Year, inputs);
        var lots = inputs.Ammonia.Select(lot => LotEmissions.Of(lot, factor)).ToList();
        var ownDirect = result.N2oTonnesCo2e!.Value + (inputs.OtherDirectTonnesCo2 ?? 0);
        var electricity = inputs.Electricity?.Sum(source => source.Mwh * source.TonnesCo2PerMwh) ?? 0;
        var lotsTotal = lots.Sum(lot => lot.Total);
        var lotsIndirect = SumIfAllKnown(lots, lot => lot.Indirect);
        var total = ownDirect + electricity + lotsTotal;
        var byDefault = inputs
            .Ammonia.Zip(lots)
            .Where(pair => pair.First.Basis == LotBasis.Default)
            .Sum(pair => pair.Second.Total);
        var embedded = total / acidTonnes;
        var freeAllocation =
            (factor * CbamValues.AcidBenchmark) + (SumIfAllKnown(lots, lot => lot.FreeAllocation) / acidTonnes);
        return result with
        {
            OwnDirectTonnesCo2e = ownDirect,
            DirectPerTonne = (ownDirect + lotsTotal - lotsIndirect) / acidTonnes,
            IndirectPerTonne = (electricity + lotsIndirect) / acidTonnes,
            EmbeddedPerTonne = embedded,
            EmbeddedPerKgNitrogen = embedded / CbamValues.KgNitrogenPerTonne,
            FreeAllocationPerTonne = freeAllocation,
            DefaultSharePercent = total > 0 ? 100 * byDefault / total : 0,
            AgainstDefault = Compare(inputs.DefaultPerTonne, embedded - freeAllocation, factor),
        };
    }

    private static double? SumIfAllKnown(List<LotEmissions> lots, Func<LotEmissions, double?> part) =>
        lots.TrueForAll(lot => part(lot) is not null) ? lots.Sum(part) : null;

    // Free allocation beyond the emissions is not paid out.
    private static DefaultComparison? Compare(double? defaultPerTonne, double? ownPerTonne, double factor)
    {
        if (defaultPerTonne is not { } published || ownPerTonne is not { } own)
        {
            return null;
        }

        var byDefault = Math.Max(0, (published * CbamValues.MarkUp) - (factor * CbamValues.DefaultAcidBenchmark));
        var charged = Math.Max(0, own);
        return new DefaultComparison(byDefault, charged, byDefault - charged);
    }
}
