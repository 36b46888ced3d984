using Ostwald.Contracts.Json;
using Ostwald.Crediting;
using Ostwald.Crediting.Baseline;
using Ostwald.Plants.Methodologies;
using Ostwald.Reports.Spreadsheets;

namespace Ostwald.Reports.Workbook;

internal sealed class SettingsSheet
{
    public SettingsSheet(Ledger ledger)
    {
        var (plant, cite) = (ledger.Plant, (Func<Topic, string>)ledger.Methodology.Cite);
        Gwp = Sheet.Figure("GWP of N2O", Entry.Input(plant.Gwp, Look.Quantity), "t CO2e/t N2O", cite(Topic.Reductions));
        UncertaintyPercent = Sheet.Figure(
            $"UNC{(ledger.Uncertainty is { } known ? $", {OstwaldJson.NameOf(known.Kind)}" : "")}",
            Entry.Input(ledger.Uncertainty?.Percent, Look.Fine, "unknown"),
            "%",
            cite(Topic.BaselineFactor)
        );
        CapacityTonnes = Sheet.Figure(
            "Design capacity",
            Entry.Input(plant.DesignCapacityTonnesPerYear, Look.Quantity),
            "t acid/year",
            cite(Topic.Reductions)
        );
        CreditingStart = Sheet.Figure(
            "First day credited",
            Entry.Input(Serial(plant.CreditingStart), Look.Date),
            "",
            plant.TimeZone
        );
        CreditingEnd = plant.CreditingEnd is { } end
            ? Sheet.Figure("First day not credited", Entry.Input(Serial(end), Look.Date), "", plant.TimeZone)
            : (Term?)null;
        DefaultFactor = Sheet.Figure(
            "IPCC default factor",
            Entry.Input(IpccDefault.Factor, Look.Factor),
            CampaignSheet.FactorUnit,
            cite(Topic.Gauze)
        );
    }

    public Sheet Sheet { get; } = Sheet.OfFigures("Settings", "Setting");

    public Term Gwp { get; }

    public Term UncertaintyPercent { get; }

    public Term CapacityTonnes { get; }

    public Term CreditingStart { get; }

    public Term? CreditingEnd { get; }

    public Term DefaultFactor { get; }

    public static double Serial(DateOnly date) => date.ToDateTime(TimeOnly.MinValue).ToOADate();
}
