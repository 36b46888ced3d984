using Ostwald.Contracts.Plants;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Baseline;

/// <summary>A ceiling on a project's baseline factor, and why it applies.</summary>
public sealed record GauzeCeiling(double Factor, string Reason);

/// <summary>AM0034, Composition of the ammonia oxidation catalyst. A change only ever lowers the factor.</summary>
public sealed class GauzeChange(
    IReadOnlyList<CampaignRun> history,
    IReadOnlyList<BaselineCampaign> validBaselines,
    BaselineCampaign reference
)
{
    private readonly Gauze? referenceGauze = reference.Campaign.Run.Campaign.Gauze;

    public bool BaselineDiffers => !history.Any(run => SameComposition(run.Campaign.Gauze, referenceGauze));

    public bool IsJustified => !string.IsNullOrWhiteSpace(referenceGauze?.Justification);

    public static bool SameComposition(Gauze? left, Gauze? right)
    {
        var (these, those) = (Metals(left), Metals(right));
        return these.Count == those.Count
            && these
                .Zip(those)
                .All(pair =>
                    pair.First.Metal == pair.Second.Metal
                    && Limit.Within(pair.First.Percent, pair.Second.Percent, pair.Second.Percent)
                );
    }

    public bool ProjectDiffers(CampaignRun project) => !SameComposition(project.Campaign.Gauze, referenceGauze);

    public GauzeCeiling? CeilingFor(CampaignRun project, double lengthTonnes)
    {
        List<GauzeCeiling> ceilings =
            BaselineDiffers && !IsJustified
                ?
                [
                    new(
                        IpccDefault.Factor,
                        "the IPCC default, as the baseline's gauze is none of the historic ones and has no justification"
                    ),
                ]
                : [];
        if (ProjectDiffers(project))
        {
            ceilings.AddRange(
                validBaselines
                    .Where(baseline => SameComposition(baseline.Campaign.Run.Campaign.Gauze, project.Campaign.Gauze))
                    .Select(baseline =>
                        baseline.FactorAt(lengthTonnes).Value is { } factor
                            ? new GauzeCeiling(
                                factor,
                                $"that of baseline {baseline.Id}, which had this campaign's gauze"
                            )
                            : null
                    )
                    .OfType<GauzeCeiling>()
                    .DefaultIfEmpty(
                        new(IpccDefault.Factor, "the IPCC default, as no valid baseline had this campaign's gauze")
                    )
            );
        }

        return ceilings.MinBy(ceiling => ceiling.Factor);
    }

    private static List<(string Metal, double Percent)> Metals(Gauze? gauze) =>
        [
            .. (gauze?.Composition ?? new Dictionary<string, double>())
                .Where(metal => metal.Value > 0)
                .Select(metal => (metal.Key.Trim().ToUpperInvariant(), metal.Value))
                .OrderBy(metal => metal.Item1, StringComparer.Ordinal),
        ];
}
