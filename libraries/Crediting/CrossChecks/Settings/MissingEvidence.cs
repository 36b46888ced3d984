using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.CrossChecks.Settings;

/// <summary>What a verifier needs beside the readings, to judge the envelope, the gauzes and the settings.</summary>
internal static class MissingEvidence
{
    public const string GauzeCode = "gauze-not-recorded";

    private static readonly CrossCheck NoGauze = new(
        GauzeCode,
        Topic.Gauze,
        "Enter each campaign's 'gauze.composition', from the supplier's certificate."
    );

    private static readonly CrossCheck NoSpecification = new(
        "specification-missing",
        Topic.Envelope,
        "Enter the ranges of the plant's design or operating manual in 'specification'.",
        Severity.Warning
    );

    private static readonly CrossCheck NoDocuments = new(
        "evidence-missing",
        Topic.Monitoring,
        "Enter them in plant.json, since a verifier will ask.",
        Severity.Note
    );

    public static IEnumerable<Finding> OfBaseline(Plant plant, Methodology methodology)
    {
        foreach (var campaign in plant.Campaigns.Where(LacksComposition))
        {
            const string Message =
                "The gauze's composition is not recorded, so a change of gauze, which lowers the "
                + "baseline, cannot be seen.";
            yield return NoGauze.Raise(methodology, campaign.Id, Message);
        }

        if (plant.Specification is null)
        {
            const string Message =
                "The plant's specification is not recorded, so the envelope is not checked against it.";
            yield return NoSpecification.Raise(methodology, campaign: null, Message);
        }
    }

    public static IEnumerable<Finding> OfPlant(Plant plant, Methodology methodology)
    {
        (string Name, bool IsMissing)[] fields =
        [
            (
                "'designCapacitySource'",
                methodology.EarnsCredits && string.IsNullOrWhiteSpace(plant.DesignCapacitySource)
            ),
            ("'catalystInstalled'", methodology.EarnsCredits && plant.CatalystInstalled is null),
            ("'qualityAssurancePlan'", string.IsNullOrWhiteSpace(plant.QualityAssurancePlan)),
        ];
        var missing = fields.Where(one => one.IsMissing).Select(one => one.Name).ToList();
        if (missing.Count > 0)
        {
            yield return NoDocuments.Raise(methodology, campaign: null, $"Not recorded: {string.Join(", ", missing)}.");
        }
    }

    public static bool LacksComposition(Campaign campaign) =>
        campaign.Gauze?.Composition?.Values.Any(percent => percent > 0) != true;
}
