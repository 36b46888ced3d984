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

    /// <summary>For the limits that history does not give.</summary>
    public static IEnumerable<Finding> Findings(Envelope historic, Envelope? declared, Methodology methodology)
    {
        var lacking = LackingIn(historic, declared).ToList();
        if (!methodology.HasCrossChecks)
        {
            return lacking.Select(limit =>
                limit.IsDeclared ? Declared(limit.Title, limit.Source, methodology) : Missing(limit.Title, methodology)
            );
        }

        // Limits that lack the same thing have one cause.
        var alike = lacking.GroupBy(limit => (limit.IsDeclared, Source: limit.Source?.Trim() ?? ""));
        return alike.Select(limits =>
        {
            var titles = string.Join(", ", limits.Select(limit => limit.Title));
            return limits.Key switch
            {
                { IsDeclared: false } => Missing(titles, methodology),
                { Source: "" } => WithoutSource(titles, methodology),
                _ => Declared(titles, limits.Key.Source, methodology),
            };
        });
    }

    private static IEnumerable<Lacking> LackingIn(Envelope historic, Envelope? declared)
    {
        foreach (var parameter in EnvelopeParameter.All.Where(parameter => parameter.In(historic) is null))
        {
            var range = declared is null ? null : parameter.In(declared);
            yield return range is null
                ? new Lacking(parameter.Title, IsDeclared: false, Source: null)
                : new Lacking(parameter.Title, IsDeclared: true, range.Source ?? declared!.Source);
        }

        if (historic.NormalCampaignLengthTonnes is null)
        {
            var isDeclared = declared?.NormalCampaignLengthTonnes is not null;
            yield return new Lacking("campaign length", isDeclared, isDeclared ? declared!.Source : null);
        }
    }

    private static Finding WithoutSource(string title, Methodology methodology)
    {
        const string Remedy = "Name the manual, supplier or literature in the 'source' of 'declaredLimits'.";
        var message = $"The limit on {title} is declared without a source, so it could have been chosen to suit.";
        return new CrossCheck("limit-declared", Topic.Envelope, Remedy).Raise(methodology, campaign: null, message);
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

    private sealed record Lacking(string Title, bool IsDeclared, string? Source);
}
