using System.Globalization;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Plants.Hours;

namespace Ostwald.Reports;

/// <summary>Figures and names as the reports and the workbook show them.</summary>
internal static class Shown
{
    /// <summary>What stands for something that a verifier will ask for, and that the plant has not entered.</summary>
    public const string Missing = "MISSING";

    public static string OrMissing(string? entry) => string.IsNullOrWhiteSpace(entry) ? Missing : entry;

    // Adding 0.0 turns a negative zero into zero, which is shown without a sign.
    public static string Number(double? value, int decimals = 0) =>
        (value + 0.0)?.ToString($"N{decimals}", CultureInfo.InvariantCulture) ?? Readable.Absent;

    public static string KgPerTonne(double? factor) => Number(factor * 1000, 4);

    /// <summary>Null when there is nothing to add, so that no figure reads as zero.</summary>
    public static double? Total(IEnumerable<double?> values)
    {
        double? total = null;
        foreach (var value in values)
        {
            if (value is not null)
            {
                total = (total ?? 0) + value;
            }
        }

        return total;
    }

    public static string NameOf(EnvelopeParameter parameter) =>
        $"{char.ToUpperInvariant(parameter.Title[0])}{parameter.Title[1..]}, {parameter.Unit}";

    public static string? WhyProvisional(IEnumerable<CampaignResult> campaigns)
    {
        var ids = campaigns.Where(campaign => campaign.Provisional).Select(campaign => campaign.Id).ToList();
        return ids.Count == 0
            ? null
            : $"The figures of {string.Join(", ", ids)} rest on a campaign that is still open, and will change.";
    }

    public static string UseOf(HourUse use) =>
        use switch
        {
            HourUse.Used => "Used in full",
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

    public static string KindOf(CampaignResult campaign)
    {
        var kind = campaign switch
        {
            BaselineResult { Reference: true } => "reference baseline",
            BaselineResult { Valid: false } => "invalid baseline",
            BaselineResult => "baseline",
            ProjectResult => "project",
            _ => "historic",
        };
        return campaign.Provisional ? $"{kind}, provisional" : kind;
    }
}
