using Ostwald.Contracts.Plants;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Baseline;

/// <summary>A ceiling on a project's baseline factor, and why it applies.</summary>
public sealed record GauzeCeiling(double Factor, string Reason);

/// <summary>
/// AM0034, Composition of the ammonia oxidation catalyst. The gauze's metals affect how much N2O forms, so a baseline
/// holds only for the composition that it was measured with. A change only ever lowers the factor.
/// </summary>
public sealed class GauzeChange(
    IReadOnlyList<Campaign> history,
    IReadOnlyList<BaselineCampaign> validBaselines,
    BaselineCampaign reference
)
{
    private static readonly GauzeCeiling UnjustifiedBaseline = new(
        IpccDefault.Factor,
        "the IPCC default, as the baseline's gauze is none of the historic ones and has no justification"
    );

    private static readonly GauzeCeiling NeverMeasured = new(
        IpccDefault.Factor,
        "the IPCC default, as no valid baseline had this campaign's gauze"
    );

    private readonly Gauze? referenceGauze = reference.Campaign.Run.Campaign.Gauze;

    /// <summary>
    /// Whether the reference baseline's composition is none of the historic ones, as with no history at all.
    /// </summary>
    public bool BaselineDiffers => !history.Any(campaign => SameComposition(campaign.Gauze, referenceGauze));

    public bool IsJustified => !string.IsNullOrWhiteSpace(referenceGauze?.Justification);

    public static bool SameComposition(Gauze? left, Gauze? right)
    {
        var leftMetals = MetalsOf(left);
        var rightMetals = MetalsOf(right);
        return leftMetals.Count == rightMetals.Count
            && leftMetals.Zip(rightMetals).All(pair => pair.First.IsSameAs(pair.Second));
    }

    public bool ProjectDiffers(CampaignRun project) => !SameComposition(project.Campaign.Gauze, referenceGauze);

    /// <summary>
    /// The lowest ceiling that applies. There is none if the project has the baseline's gauze, and that gauze is
    /// historic or justified.
    /// </summary>
    public GauzeCeiling? CeilingFor(CampaignRun project, double lengthTonnes)
    {
        var ceilings = new List<GauzeCeiling>();
        if (BaselineDiffers && !IsJustified)
        {
            ceilings.Add(UnjustifiedBaseline);
        }

        if (ProjectDiffers(project))
        {
            var measured = MeasuredWith(project.Campaign.Gauze, lengthTonnes);
            ceilings.AddRange(measured.DefaultIfEmpty(NeverMeasured));
        }

        return ceilings.MinBy(ceiling => ceiling.Factor);
    }

    private static List<Metal> MetalsOf(Gauze? gauze)
    {
        if (gauze?.Composition is not { } composition)
        {
            return [];
        }

        return composition
            .Where(metal => metal.Value > 0)
            .Select(metal => new Metal(metal.Key.Trim().ToUpperInvariant(), metal.Value))
            .OrderBy(metal => metal.Symbol, StringComparer.Ordinal)
            .ToList();
    }

    private IEnumerable<GauzeCeiling> MeasuredWith(Gauze? gauze, double lengthTonnes)
    {
        foreach (var baseline in validBaselines)
        {
            var hadThisGauze = SameComposition(baseline.Campaign.Run.Campaign.Gauze, gauze);
            if (hadThisGauze && baseline.FactorAt(lengthTonnes).Value is { } factor)
            {
                yield return new GauzeCeiling(
                    factor,
                    $"that of baseline {baseline.Id}, which had this campaign's gauze"
                );
            }
        }
    }

    private sealed record Metal(string Symbol, double Percent)
    {
        public bool IsSameAs(Metal other) =>
            Symbol == other.Symbol && Limit.Within(Percent, other.Percent, other.Percent);
    }
}
