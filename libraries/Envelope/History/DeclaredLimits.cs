using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Envelopes.History;

/// <summary>AM0034, Baseline emissions, step 1: a declared limit stands in only where history gives none.</summary>
internal static class DeclaredLimits
{
    public static Envelope OrDeclared(this Envelope historic, Envelope? declared) =>
        new()
        {
            OxidationTemperatureC = historic.OxidationTemperatureC ?? declared?.OxidationTemperatureC,
            OxidationPressureKPa = historic.OxidationPressureKPa ?? declared?.OxidationPressureKPa,
            AmmoniaFlowTonnesPerHour = historic.AmmoniaFlowTonnesPerHour ?? declared?.AmmoniaFlowTonnesPerHour,
            AmmoniaAirRatioPercent = historic.AmmoniaAirRatioPercent ?? declared?.AmmoniaAirRatioPercent,
            NormalCampaignLengthTonnes = historic.NormalCampaignLengthTonnes ?? declared?.NormalCampaignLengthTonnes,
        };

    /// <summary>One finding for each limit that history does not give.</summary>
    public static IEnumerable<Finding> Findings(Envelope historic, Envelope? declared, Methodology methodology)
    {
        foreach (var parameter in EnvelopeParameter.All.Where(parameter => parameter.In(historic) is null))
        {
            yield return declared is not null && parameter.In(declared) is { } range
                ? Declared(parameter.Title, range.Source ?? declared.Source, methodology)
                : Missing(parameter.Title, methodology);
        }

        if (historic.NormalCampaignLengthTonnes is null)
        {
            yield return declared?.NormalCampaignLengthTonnes is not null
                ? Declared("campaign length", declared.Source, methodology)
                : Missing("campaign length", methodology);
        }
    }

    private static Finding Missing(string title, Methodology methodology) =>
        methodology.Raise(
            "limit-missing",
            Severity.Blocking,
            Topic.Envelope,
            $"Neither history nor 'declaredLimits' gives a limit on {title}, so none is applied."
        );

    private static Finding Declared(string title, string? source, Methodology methodology)
    {
        if (source is null)
        {
            return methodology.Raise(
                "limit-declared",
                Severity.Warning,
                Topic.Envelope,
                $"The limit on {title} is declared without a source. Name the manual, supplier or literature."
            );
        }

        return methodology.Raise(
            "limit-declared",
            Severity.Note,
            Topic.Envelope,
            $"The limit on {title} has no history, and is declared from: {Quoted.Printable(source)}."
        );
    }
}
