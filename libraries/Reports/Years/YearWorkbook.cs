using Ostwald.Contracts.Emissions;
using Ostwald.Crediting.Annual;
using Ostwald.Reports.Spreadsheets;
using Ostwald.Reports.Workbook;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Years;

/// <summary>A year's emissions as live formulas, from the hourly values to the figures that are reported.</summary>
internal static class YearWorkbook
{
    private const string Clause = "Regulation (EU) 2018/2066";

    public static Task WriteAsync(PlantEvidence evidence, ReportedYear year, Stream target, CancellationToken cancel)
    {
        var emissions = year.AsOf(evidence.Now);
        var summary = new Sheet("Summary", lineWidths: [46, 18, 18, 10]);
        summary.Line(new Entry(Look.Title, $"{evidence.Name}: {year.Year.Title}"));
        summary.Line($"Blue cells are inputs, and black numbers are formulas.{evidence.SyntheticNote}");
        summary.Line(new Entry(Look.Strong, YearReports.WhyProvisional(evidence, year)));
        summary.Line(Entry.Headers("Figure", "This workbook", "The ledger", "Agrees"));
        var (hours, n2o, co2e, acid) = HoursOf(year.Monitored);
        List<(string Label, Term Own, double? Recorded)> figures =
        [
            ("N2O, t", n2o, emissions.Annual!.N2oTonnes),
            ("N2O, t CO2e", co2e, emissions.Annual.Co2eTonnes),
        ];
        List<Sheet> sheets = [summary];
        if (emissions.Cbam is { } cbam)
        {
            var formulas = new CbamSheets(
                cbam,
                evidence.Inputs.Plant.Cbam?.Years.GetValueOrDefault(cbam.Year) ?? new CbamInputs(),
                co2e,
                acid
            );
            figures.AddRange(formulas.Figures);
            sheets.AddRange(formulas.Sheets);
        }

        var agreements = figures.ConvertAll(figure => Compare(summary, figure.Label, figure.Own, figure.Recorded));
        var verdict = If(
            Sum([.. agreements]).Is(figures.Count),
            Term.OfText("Agrees with the ledger"),
            Term.OfText("DIFFERS from the ledger")
        );
        summary.Line("Check of every figure", Entry.Of(verdict, Look.Strong));
        summary.Heading("Findings");
        foreach (var finding in emissions.Findings())
        {
            summary.Line($"{finding.Severity}: {finding.Message}");
        }

        SummarySheet.AddInputs(summary, evidence);
        return Xlsx.WriteAsync(target, [.. sheets, hours], cancel);
    }

    private static Term Compare(Sheet summary, string label, Term own, double? recorded)
    {
        var cells = summary.Line(label, Entry.Of(own, Look.Fine), Entry.Input(recorded, Look.Fine, Undefined.Text));
        var agrees = ChecksSheet.Agree(cells[1], cells[2]);
        summary.Lines[^1] = [.. summary.Lines[^1], Entry.Of(agrees, Look.Whole)];
        return new Term($"$D${summary.Lines.Count}", agrees.Value);
    }

    private static (Sheet Sheet, Term N2oTonnes, Term Co2eTonnes, Term AcidTonnes) HoursOf(MonitoredYear year)
    {
        var hours = year.Hours;
        var sheet = Sheet.OfFigures("Hours", "The year's N2O", hours.Count);
        sheet.Input("Hour, local time", Look.Time, row => hours[row].Start.DateTime.ToOADate());
        sheet.Add("Offset from UTC", (_, row) => $"{hours[row].Start:zzz}");
        var concentration = sheet.Input("N2O, mg/Nm3", Look.Quantity, row => hours[row].MgPerNm3);
        var flow = sheet.Input("Flow, measured or by air balance, Nm3/h", Look.Quantity, row => hours[row].Nm3PerHour);
        var acid = sheet.Input("Acid, t", Look.Fine, row => hours[row].AcidTonnes);

        Func<int, Term> Filled(Column values, string name, string unit)
        {
            var count = Count(values.Range);
            var deviation = If(count > 1, StandardDeviation(values.Range), 0);
            var high = ((Sum(values.Range) / count) + (2 * deviation)).OrUndefined();
            var substitute = sheet.Figure(
                $"A missing {name}: mean + 2 standard deviations",
                high,
                Look.Quantity,
                unit,
                Clause
            );
            return row => If(IsNumber(values[row]), values[row], substitute);
        }

        var filledConcentration = Filled(concentration, "concentration", "mg/Nm3");
        var filledFlow = Filled(flow, "flow", "Nm3/h");
        var mass = sheet.Add("N2O, t", Look.Factor, row =>
            CampaignSheet.N2oTonnes(filledConcentration(row), filledFlow(row)).OrUndefined()
        );
        var rounded = year.Result.N2oTonnes is null ? Undefined : Round(Sum(mass.Range), 3);
        var n2o = sheet.Figure("N2O, to three decimals", rounded, Look.Fine, "t", Clause);
        var gwp = sheet.Figure("GWP of N2O", Entry.Input(AnnualEmissions.Gwp, Look.Whole), "t CO2e/t N2O", Clause);

        // The product has three decimals. Rounding it to those first keeps a half from falling just short.
        var co2e = sheet.Figure(
            "N2O, in whole tonnes of CO2e",
            Round(Round(n2o * gwp, 3), 0).OrUndefined(),
            Look.Whole,
            "t CO2e",
            Clause
        );
        return (sheet, n2o, co2e, sheet.Figure("Acid, at 100%", Sum(acid.Range), Look.Quantity, "t", null));
    }
}
