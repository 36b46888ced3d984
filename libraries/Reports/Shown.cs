using System.Globalization;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Plants.Hours;

namespace Ostwald.Reports;

/// <summary>Figures and names as a reader sees them.</summary>
internal static class Shown
{
    public static string Number(double? value, int decimals = 0) =>
        (value + 0.0)?.ToString($"N{decimals}", CultureInfo.InvariantCulture) ?? Readable.Absent;

    public static string KgPerTonne(double? factor) => Number(factor * 1000, 4);

    /// <summary>Null when there is nothing to add, so that no figure reads as zero.</summary>
    public static double? Total(IEnumerable<double?> values) =>
        values.Aggregate((double?)null, (sum, value) => value is null ? sum : (sum ?? 0) + value);

    public static string NameOf(EnvelopeParameter parameter) =>
        $"{char.ToUpperInvariant(parameter.Title[0])}{parameter.Title[1..]}, {parameter.Unit}";

    public static string? WhyProvisional(IEnumerable<CampaignResult> campaigns) =>
        campaigns.Where(campaign => campaign.Provisional).Select(campaign => campaign.Id).ToList() is { Count: > 0 } ids
            ? $"The figures of {string.Join(", ", ids)} rest on a campaign that is still open, and will change."
            : null;

    public static string UseOf(HourUse use) =>
        use switch
        {
            HourUse.Used => "In both means",
            HourUse.PartlyUsed => "In one mean",
            HourUse.Dropped => "In neither mean",
            HourUse.NotOperating => "Not operating",
            HourUse.LeftOut => "Left out: no acid figure",
            HourUse.OutsideCampaigns => "In no campaign",
            _ => $"{use}",
        };

    public static string UnitOf(RegulationKind kind) =>
        kind switch
        {
            RegulationKind.PerTonne => "kg N2O/t acid",
            RegulationKind.AnnualMass => "t N2O/year",
            RegulationKind.MassFlow => "kg N2O/h",
            _ => "mg/Nm3",
        };

    public static string KindOf(CampaignResult campaign) =>
        campaign switch
        {
            BaselineResult { Reference: true } => "reference baseline",
            BaselineResult { Valid: false } => "invalid baseline",
            BaselineResult => "baseline",
            ProjectResult => "project",
            _ => "historic",
        } + (campaign.Provisional ? ", provisional" : "");
}
