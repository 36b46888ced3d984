using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Envelopes.History;

/// <summary>Limits that are absent, only declared, or outside the plant's specification.</summary>
internal static class LimitFindings
{
    public static IEnumerable<Finding> Of(Plant plant, Methodology methodology, Envelope historic, Envelope applied)
    {
        var limits = EnvelopeParameter
            .All.Select(parameter =>
                (
                    parameter.Title,
                    FromHistory: parameter.In(historic) is not null,
                    Applied: parameter.In(applied) is not null,
                    parameter.In(applied)?.Source
                )
            )
            .Append(
                (
                    "campaign length",
                    historic.NormalCampaignLengthTonnes is not null,
                    applied.NormalCampaignLengthTonnes is not null,
                    null
                )
            );
        foreach (var (title, _, isApplied, source) in limits.Where(limit => !limit.Item2))
        {
            yield return (isApplied, source ?? plant.DeclaredLimits?.Source) switch
            {
                (false, _) => methodology.Raise(
                    "limit-missing",
                    Severity.Blocking,
                    Topic.Envelope,
                    $"Neither history nor 'declaredLimits' gives a limit on {title}, so none is applied."
                ),
                (true, null) => methodology.Raise(
                    "limit-declared",
                    Severity.Warning,
                    Topic.Envelope,
                    $"The limit on {title} is declared without a source. Name the manual, supplier or literature."
                ),
                (true, { } named) => methodology.Raise(
                    "limit-declared",
                    Severity.Note,
                    Topic.Envelope,
                    $"The limit on {title} has no history, and is declared from: {Quoted.Printable(named)}."
                ),
            };
        }

        foreach (var parameter in EnvelopeParameter.All)
        {
            if (
                parameter.In(applied) is { } range
                && plant.Specification is { } all
                && parameter.In(all) is { } specified
                && new[] { range.Min, range.Max }
                    .OfType<double>()
                    .Any(end => !Limit.Within(end, specified.Min, specified.Max))
            )
            {
                yield return methodology.Raise(
                    "limit-outside-specification",
                    Severity.Blocking,
                    Topic.Envelope,
                    $"The permitted {parameter.Title}, {Shown(range)} {parameter.Unit}, lies outside the plant's specification, {Shown(specified)}. The baseline must be reassessed."
                );
            }
        }
    }

    private static string Shown(PermittedRange range) =>
        range.Min is null ? $"up to {range.Max:0.###}"
        : range.Max is null ? $"from {range.Min:0.###}"
        : $"{range.Min:0.###} to {range.Max:0.###}";
}
