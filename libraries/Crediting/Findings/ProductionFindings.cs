using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Findings;

/// <summary>Acid without operating hours, operating hours without acid, and acid that was not measured.</summary>
internal static class ProductionFindings
{
    private static readonly FindingKind WithoutOperation = new(
        "production-without-operation",
        Severity.Blocking,
        Topic.Production
    );

    private static readonly FindingKind Missing = new("production-missing", Severity.Warning, Topic.Production);
    private static readonly FindingKind MissingInBaseline = Missing with { Severity = Severity.Blocking };

    private static readonly FindingKind FromAmmonia = new("acid-from-ammonia", Severity.Note, Topic.Production);
    private static readonly FindingKind FromAmmoniaUnjustified = FromAmmonia with { Severity = Severity.Blocking };

    public static IEnumerable<Finding> OfPlant(PlantOperation operation)
    {
        var days = operation.Acid.UncountedDays.ToList();
        if (days.Count == 0)
        {
            yield break;
        }

        var clock = operation.Clock;
        var hours = days.SelectMany(day => clock.Hours(clock.Midnight(day.Date), clock.Midnight(day.Date.AddDays(1))));
        var message =
            $"The production log has {days.Sum(AcidProduction.PureTonnes):N1} t on {days.Count} days "
            + "without an operating hour in any campaign. That acid is not counted.";
        yield return WithoutOperation.Raise(operation.Methodology, campaign: null, message).During(hours);
    }

    public static IEnumerable<Finding> OfCampaign(AmmoniaBalance? balance, Methodology methodology, CampaignRun run)
    {
        if (run.WithoutProduction.Count > 0)
        {
            yield return MissingProduction(methodology, run);
        }

        var derived = run.Hours.Where(hour => hour.AcidSource == AcidSource.AmmoniaBalance).ToList();
        if (derived.Count > 0)
        {
            yield return DerivedProduction(balance, methodology, run.Id, derived);
        }
    }

    private static Finding MissingProduction(Methodology methodology, CampaignRun run)
    {
        var fact = $"{run.WithoutProduction.Count} operating hours have no production figure";
        var finding =
            run.Kind == CampaignKind.Baseline
                ? MissingInBaseline.Raise(methodology, run.Id, $"{fact}, and are left out of the baseline.")
                : Missing.Raise(methodology, run.Id, $"{fact}, and count as 0 t.");
        return finding.During(run.WithoutProduction.Select(hour => hour.Start));
    }

    private static Finding DerivedProduction(
        AmmoniaBalance? balance,
        Methodology methodology,
        string campaign,
        List<OperatingHour> hours
    )
    {
        const string Remedy = "Alberta expects a meter, so 'ammoniaBalance' needs a justification.";
        var fact = $"The acid of {hours.Count} hours is worked out from ammonia.";
        var lacksJustification = methodology.IsAlberta && string.IsNullOrWhiteSpace(balance?.Justification);
        var finding = lacksJustification
            ? FromAmmoniaUnjustified.Raise(methodology, campaign, $"{fact} {Remedy}")
            : FromAmmonia.Raise(methodology, campaign, fact);
        return finding.During(hours.Select(hour => hour.Start));
    }
}
