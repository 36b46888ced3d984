using System.ComponentModel;
using Ostwald.Contracts.Findings;

namespace Ostwald.Contracts.Envelopes;

/// <summary>The permitted operating conditions. A limit that is absent is not applied.</summary>
public sealed record Envelope
{
    public PermittedRange? OxidationTemperatureC { get; init; }

    public PermittedRange? OxidationPressureKPa { get; init; }

    public PermittedRange? AmmoniaFlowTonnesPerHour { get; init; }

    public PermittedRange? AmmoniaAirRatioPercent { get; init; }

    public double? NormalCampaignLengthTonnes { get; init; }

    [Description("Where limits without a source of their own come from: the manual, the supplier or the literature.")]
    public string? Source { get; init; }
}

public sealed record PermittedRange(double? Min = null, double? Max = null, string? Source = null);

public sealed record EnvelopeAssessment(
    Envelope Envelope,
    IReadOnlyList<string> HistoricCampaigns,
    IReadOnlyList<CampaignConditions> Campaigns,
    IReadOnlyList<Finding> Findings
);

/// <summary>How a baseline or project campaign stands against the envelope.</summary>
public sealed record CampaignConditions(
    string Id,
    int OperatingHours,
    int HoursOutsideEnvelope,
    IReadOnlyList<Excursion> Excursions
)
{
    public double? OutsidePercent { get; init; }

    /// <summary>
    /// For a baseline: how many more hours in a row may lie outside before it is invalid. Negative once it is.
    /// </summary>
    public int? HoursLeftOutside { get; init; }

    public IReadOnlyList<RepresentativenessTest>? Representativeness { get; init; }
}

/// <summary>Consecutive hours outside the envelope, with each parameter that was high, low or missing.</summary>
public sealed record Excursion(DateTimeOffset From, DateTimeOffset To, IReadOnlyList<string> Causes);

public sealed record RepresentativenessTest(
    string Parameter,
    double HistoricMean,
    double BaselineMean,
    double? T,
    double? CriticalT,
    bool Differs
);
