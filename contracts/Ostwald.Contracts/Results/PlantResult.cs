using System.Text.Json.Serialization;
using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;

namespace Ostwald.Contracts.Results;

/// <summary>Factors are t N2O per t acid, gas is at 0 °C and 101.325 kPa, and nothing is rounded.</summary>
public sealed record PlantResult
{
    public required string Plant { get; init; }

    public string? Name { get; init; }

    public bool Synthetic { get; init; }

    /// <summary>From the services only: true for an archived plant.</summary>
    public bool? Archived { get; init; }

    public required string Methodology { get; init; }

    public required string RulesVersion { get; init; }

    public required double Gwp { get; init; }

    public Uncertainty? Uncertainty { get; init; }

    public required Envelope Envelope { get; init; }

    public required IReadOnlyList<CampaignResult> Campaigns { get; init; }

    /// <summary>The sum over the project campaigns that have a figure. Null when none has.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? ReductionTonnesCo2e { get; init; }

    public required SortedDictionary<int, double> Vintages { get; init; }

    public required IReadOnlyList<Finding> Findings { get; init; }

    /// <summary>From the services only: every stream that was read.</summary>
    public IReadOnlyList<Position>? Inputs { get; init; }

    /// <summary>
    /// From the services only: true when a committed write is not covered yet, or its owner cannot be asked.
    /// </summary>
    public bool? Behind { get; init; }

    public CampaignResult Campaign(string id) =>
        Campaigns.FirstOrDefault(known => known.Id == id)
        ?? throw NotFoundException.Campaign(Plant, id, Campaigns.Select(known => known.Id));
}

/// <summary>UNC, and the budget that supplied it if the plant states none.</summary>
public sealed record Uncertainty(double Percent, UncertaintyKind Kind, string? Test = null);
