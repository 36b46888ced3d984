namespace Ostwald.Contracts.Results;

public sealed record EstimateInput(
    EstimatedBaseline Baseline,
    double UncertaintyPercent,
    double AbatementPercent,
    EstimatedCampaign ProjectCampaign,
    IReadOnlyDictionary<int, double> AcidTonnesByYear,
    double Gwp = 310,
    int? BaselineFactorDecimals = null,
    IReadOnlyList<ShippingLeg>? CatalystShipping = null
);

public sealed record EstimatedBaseline(
    double MeanFlowNm3PerHour,
    double MeanConcentrationMgPerNm3,
    double OperatingHours,
    double AcidTonnes
);

public sealed record EstimatedCampaign(double OperatingHours, double AcidTonnes);

public sealed record ShippingLeg(double Tonnes, double Kilometres, double GramsCo2ePerTonneKm, string? Name = null);

/// <summary>Shipping is shown to prove it immaterial, and is never deducted.</summary>
public sealed record EstimateResult(
    double BaselineN2oTonnes,
    double BaselineFactor,
    double ProjectN2oTonnes,
    double ProjectFactor,
    IReadOnlyList<EstimatedYear> Years,
    double ReductionTonnesCo2e,
    IReadOnlyList<ShippingEmission>? CatalystShipping,
    double? CatalystShippingTonnesCo2e
);

public sealed record EstimatedYear(
    int Year,
    double AcidTonnes,
    double BaselineTonnesCo2e,
    double ProjectTonnesCo2e,
    double ReductionTonnesCo2e
);

public sealed record ShippingEmission(string? Name, double TonnesCo2e);
