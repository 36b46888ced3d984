using Ostwald.Contracts.Json;
using Ostwald.Crediting;
using Ostwald.Crediting.Baseline;
using Ostwald.Plants.Methodologies;
using Ostwald.Reports.Spreadsheets;

namespace Ostwald.Reports.Workbook;

/// <summary>The plant's settings, as the inputs that the other sheets refer to.</summary>
internal sealed class SettingsSheet
{
    private readonly Term uncertaintyPercent;

    public SettingsSheet(Ledger ledger)
    {
        var plant = ledger.Plant;
        var methodology = ledger.Methodology;

        var gwp = Entry.Input(plant.Gwp, Look.Quantity);
        Gwp = Sheet.Figure("GWP of N2O", gwp, "t CO2e/t N2O", methodology.Cite(Topic.Reductions));

        var uncertaintyLabel = ledger.Uncertainty is { } known ? $"UNC, {OstwaldJson.NameOf(known.Kind)}" : "UNC";
        var uncertainty = Entry.Input(ledger.Uncertainty?.Percent, Look.Fine, otherwise: "unknown");
        uncertaintyPercent = Sheet.Figure(uncertaintyLabel, uncertainty, "%", methodology.Cite(Topic.BaselineFactor));

        var capacity = Entry.Input(plant.DesignCapacityTonnesPerYear, Look.Quantity);
        CapacityTonnes = Sheet.Figure("Design capacity", capacity, "t acid/year", methodology.Cite(Topic.Reductions));

        Term Day(string label, DateOnly day) =>
            Sheet.Figure(label, Entry.Input(Serial(day), Look.Date), "", plant.TimeZone);

        CreditingStart = Day("First day credited", plant.CreditingStart);
        if (plant.CreditingEnd is { } end)
        {
            CreditingEnd = Day("First day not credited", end);
        }

        var ipcc = Entry.Input(IpccDefault.Factor, Look.Factor);
        DefaultFactor = Sheet.Figure(
            "IPCC default factor",
            ipcc,
            CampaignSheet.FactorUnit,
            methodology.Cite(Topic.Gauze)
        );
    }

    public Sheet Sheet { get; } = Sheet.OfFigures("Settings", "Setting");

    public Term Gwp { get; }

    public Term CapacityTonnes { get; }

    public Term CreditingStart { get; }

    public Term? CreditingEnd { get; }

    public Term DefaultFactor { get; }

    /// <summary>A date as the number that a spreadsheet keeps for it.</summary>
    public static double Serial(DateOnly date) => date.ToDateTime(TimeOnly.MinValue).ToOADate();

    public Term LessUncertainty(Term n2oTonnes) => (1 - (uncertaintyPercent / 100)) * n2oTonnes;
}
