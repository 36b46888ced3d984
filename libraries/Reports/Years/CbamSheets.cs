using Ostwald.Contracts.Emissions;
using Ostwald.Crediting.Cbam;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Years;

/// <summary>From a year's N2O and acid, its lots and its electricity, to the embedded emissions.</summary>
internal sealed class CbamSheets
{
    private const string PerTonneUnit = "t CO2e/t";

    private readonly Sheet sheet = Sheet.OfFigures("CBAM", "Embedded emissions");
    private readonly Term factor;
    private readonly Term markUp;

    public CbamSheets(CbamResult result, CbamInputs inputs, Term n2oTonnesCo2e, Term acidTonnes)
    {
        var cbamFactor = Given(
            "The year's CBAM factor",
            CbamValues.FactorOf(result.Year, inputs),
            "",
            CbamValues.AllocationAct
        );
        var correction = Given(
            "Cross-sectoral correction factor",
            inputs.CorrectionFactor ?? 1,
            "",
            CbamValues.AllocationAct
        );
        factor = sheet.Figure(
            "Share of free allocation",
            cbamFactor * correction,
            Look.Fine,
            "",
            CbamValues.AllocationAct
        );
        markUp = Given("Mark-up of a default value", CbamValues.MarkUp, "", null);
        var otherDirect = Given("Other direct emissions", inputs.OtherDirectTonnesCo2, "t CO2", null);
        var benchmark = Given(
            "Benchmark of the acid's own process",
            CbamValues.AcidBenchmark,
            PerTonneUnit,
            CbamValues.AllocationAct
        );
        var nitrogen = sheet.Figure(
            "Nitrogen in a tonne of acid",
            (Term)1000 * 14.007 / 63.012,
            Look.Fine,
            "kg",
            CbamValues.MethodAct
        );
        var lots = LotsOf(inputs.Ammonia);
        var electricity = ElectricityOf(inputs.Electricity ?? []);

        sheet.Heading("For a tonne of acid");
        Figures.Add(("Acid, t", acidTonnes, result.AcidTonnes));
        var own = n2oTonnesCo2e + Sum(otherDirect);
        var isDefined = And(lots.Tonnes > 0, acidTonnes > 0, IsNumber(n2oTonnesCo2e));
        Term Add(string label, Term term, double? recorded)
        {
            var cell = sheet.Figure(
                label,
                If(isDefined, term.OrUndefined(), Undefined),
                Look.Factor,
                "",
                CbamValues.MethodAct
            );
            Figures.Add((label, cell, recorded));
            return cell;
        }

        Add("Direct, t CO2e/t", (own + lots.Total - lots.Indirect) / acidTonnes, result.DirectPerTonne);
        Add("Indirect, t CO2e/t", (electricity + lots.Indirect) / acidTonnes, result.IndirectPerTonne);
        var embedded = Add(
            "Embedded, t CO2e/t",
            (own + electricity + lots.Total) / acidTonnes,
            result.EmbeddedPerTonne
        );
        Add("Embedded, t CO2e/kg nitrogen", embedded / nitrogen, result.EmbeddedPerKgNitrogen);
        var free = Add(
            "Free allocation, t CO2e/t",
            (factor * benchmark) + (lots.FreeAllocation / acidTonnes),
            result.FreeAllocationPerTonne
        );
        if (result.AgainstDefault is { } compared)
        {
            sheet.Heading("Against the default value");
            var published = Given("The acid's default value", inputs.DefaultPerTonne, PerTonneUnit, null);
            var whole = Given(
                "Benchmark of the acid with its ammonia",
                CbamValues.DefaultAcidBenchmark,
                PerTonneUnit,
                CbamValues.AllocationAct
            );
            var byDefault = Add(
                "Charged by default, t CO2e/t",
                Max(0, (published * markUp) - (factor * whole)),
                compared.ChargedByDefaultPerTonne
            );
            var charged = Add("Charged by these figures, t CO2e/t", Max(0, embedded - free), compared.ChargedPerTonne);
            Add("Saving, t CO2e/t", byDefault - charged, compared.SavingPerTonne);
        }

        Sheets.Insert(0, sheet);
    }

    public List<Sheet> Sheets { get; } = [];

    /// <summary>Each beside the ledger's value.</summary>
    public List<(string Label, Term Own, double? Recorded)> Figures { get; } = [];

    private Term Given(string label, double? value, string unit, string? clause) =>
        sheet.Figure(label, Entry.Input(value, Look.Fine, otherwise: "not stated"), unit, clause);

    private (Term Tonnes, Term Total, Term Indirect, Term FreeAllocation) LotsOf(IReadOnlyList<AmmoniaLot> lots)
    {
        var benchmark = Given(
            "Benchmark of ammonia",
            CbamValues.AmmoniaBenchmark,
            PerTonneUnit,
            CbamValues.AllocationAct
        );
        var table = new Sheet("Ammonia", [], lots.Count);
        Sheets.Add(table);
        table.Add("Origin", (_, row) => lots[row].Origin);
        table.Add("Period", (_, row) => lots[row].Period);
        var isActual = table.Input("Actual: 1 or 0", Look.Whole, row => lots[row].Basis == LotBasis.Actual ? 1 : 0);
        var isDefault = table.Input("Default: 1 or 0. With neither it is exempt", Look.Whole, row =>
            lots[row].Basis == LotBasis.Default ? 1 : 0
        );
        var tonnes = table.Input("Ammonia, t", Look.Quantity, row => lots[row].Tonnes);
        var total = table.Input("Total, t CO2e/t", Look.Fine, row => lots[row].TotalPerTonne);
        var indirect = table.Input("Of which indirect", Look.Fine, row => lots[row].IndirectPerTonne);
        var free = table.Input("Stated free allocation, t CO2e/t", Look.Fine, row => lots[row].FreeAllocationPerTonne);

        Term Times(Column perTonne, int row, Term quantity) =>
            If(IsNumber(perTonne[row]), perTonne[row] * quantity, Undefined);
        Term Emitted(Column perTonne, int row) =>
            If(
                isActual[row],
                Times(perTonne, row, tonnes[row]),
                If(isDefault[row], Times(perTonne, row, tonnes[row] * markUp), 0)
            );
        Term SumOf(string label, Func<int, Term> ofLot)
        {
            var column = table.Add($"{label}, t CO2e", Look.Quantity, ofLot).Range;
            return sheet.Figure(
                $"The lots' {label.ToLowerInvariant()}",
                If(Count(column).Is(lots.Count), Sum(column), Undefined),
                Look.Quantity,
                "t CO2e",
                null
            );
        }

        return (
            Sum(tonnes.Range),
            SumOf("Emissions", row => Emitted(total, row)),
            SumOf("Indirect emissions", row => Emitted(indirect, row)),
            SumOf("Free allocation", row =>
                If(isActual[row], Times(free, row, tonnes[row]), isDefault[row] * tonnes[row] * factor * benchmark)
            )
        );
    }

    private Term ElectricityOf(IReadOnlyList<ElectricitySource> sources)
    {
        var table = new Sheet("Electricity", [], sources.Count);
        Sheets.Add(table);
        table.Add("Source", (_, row) => sources[row].Source);
        var mwh = table.Input("MWh", Look.Quantity, row => sources[row].Mwh);
        var perMwh = table.Input("t CO2/MWh", Look.Fine, row => sources[row].TonnesCo2PerMwh);
        var tonnes = table.Add("t CO2", Look.Quantity, row => mwh[row] * perMwh[row]);
        return sheet.Figure("Electricity", Sum(tonnes.Range), Look.Quantity, "t CO2", null);
    }
}
