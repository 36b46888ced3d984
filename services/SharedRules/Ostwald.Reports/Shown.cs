using System.Globalization;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;

namespace Ostwald.Reports;

/// <summary>Figures and names as a reader sees them.</summary>
internal static class Shown
{
    public const string Absent = "–";

    public static string Number(double? value, int decimals = 0) => (value + 0.0)?.ToString($"N{decimals}", CultureInfo.InvariantCulture) ?? Absent;

    public static string KgPerTonne(double? factor) => Number(factor * 1000, 4);

    public static string Time(DateTimeOffset? time) => time is null ? Absent : $"{time:yyyy-MM-dd HH:mm}";

    public static string UnitOf(RegulationKind kind) => kind switch { RegulationKind.PerTonne => "kg N2O/t acid", RegulationKind.AnnualMass => "t N2O/year", RegulationKind.MassFlow => "kg N2O/h", _ => "mg/Nm3" };

    public static string KindOf(CampaignResult campaign) =>
        campaign switch { BaselineResult { Reference: true } => "reference baseline", BaselineResult { Valid: false } => "invalid baseline", BaselineResult => "baseline", ProjectResult => "project", _ => "historic" }
        + (campaign.Provisional ? ", provisional" : "");
}
