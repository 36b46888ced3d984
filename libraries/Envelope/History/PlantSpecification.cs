using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Findings;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Envelopes.History;

/// <summary>AM0034, Baseline emissions, step 1: the permitted ranges must lie within the specification.</summary>
internal static class PlantSpecification
{
    public static IEnumerable<Finding> Findings(Envelope envelope, Envelope? specification, Methodology methodology)
    {
        if (specification is null)
        {
            yield break;
        }

        foreach (var parameter in EnvelopeParameter.All)
        {
            if (parameter.In(envelope) is not { } permitted || parameter.In(specification) is not { } specified)
            {
                continue;
            }

            if (IsOutside(permitted.Min, specified) || IsOutside(permitted.Max, specified))
            {
                yield return methodology.Raise(
                    "limit-outside-specification",
                    Severity.Blocking,
                    Topic.Envelope,
                    $"The permitted {parameter.Title}, {Shown(permitted)} {parameter.Unit}, "
                        + $"lies outside the plant's specification, {Shown(specified)}. "
                        + "The baseline must be reassessed."
                );
            }
        }
    }

    private static bool IsOutside(double? bound, PermittedRange specified) =>
        bound is not null && !Limit.Within(bound.Value, specified.Min, specified.Max);

    private static string Shown(PermittedRange range) =>
        range switch
        {
            { Min: null } => $"up to {range.Max:0.###}",
            { Max: null } => $"from {range.Min:0.###}",
            _ => $"{range.Min:0.###} to {range.Max:0.###}",
        };
}
