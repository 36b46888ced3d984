using System.Text.Json.Nodes;

namespace Ostwald.Tests.Reports;

public sealed class WorkbookTests(Workbooks workbooks) : IClassFixture<Workbooks>
{
    private const string Check = "Check of every factor and sum";
    private const int FirstFigureColumn = 2;

    // The figures in a campaign's row of the summary, in order.
    private static readonly string[] BaselineFields = ["operatingHours", "acidTonnes", "emissionFactor"];
    private static readonly string[] ProjectFields =
    [
        .. BaselineFields,
        "appliedFactor",
        "baselineFactor",
        "creditedAcidTonnes",
        "reductionTonnesCo2e",
    ];

    public static TheoryData<string> Names => [.. Workbooks.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void LibreOffice_reaches_the_ledgers_figures_and_every_stored_value_from_the_formulas_alone(string name)
    {
        var recalculated = workbooks.Recalculated(name);
        Matches(workbooks.Ledger(name), recalculated["Summary"]);
        Assert.Equal("Agrees with the ledger", recalculated["Summary"].Row(Check)[1]);
        foreach (var (sheet, rows) in workbooks.Stored(name))
        {
            foreach (var (row, cells) in rows.Index())
            {
                foreach (var (column, stored) in cells.Index())
                {
                    var found = recalculated[sheet].ElementAtOrDefault(row)?.ElementAtOrDefault(column);
                    if (!Agree(stored, found))
                    {
                        Assert.Fail(
                            $"{sheet}, row {row + 1}, column {column + 1} stores {stored}, "
                                + $"and its formula gives {found}."
                        );
                    }
                }
            }
        }
    }

    [Fact]
    public void Changing_an_hour_changes_the_answer_as_it_would_in_the_ledger_and_the_check_says_so()
    {
        var summary = workbooks.Recalculated("changed")["Summary"];
        Matches(workbooks.Ledger("changed"), summary);
        Assert.NotEqual(
            workbooks.Ledger("plain-am0034-v5").Reduction(),
            (double)summary.Row("Reduction, t CO2e")[1]!,
            1.0
        );
        Assert.Equal("DIFFERS from the ledger", summary.Row(Check)[1]);
    }

    [Fact]
    public void Text_that_looks_like_a_formula_stays_text() =>
        Assert.Equal(Workbooks.Hostile, workbooks.Recalculated("every-cap")["Summary"][0][0]);

    private static bool Agree(object? stored, object? found) =>
        stored is double left && found is double right
            ? Math.Abs(left - right) <= (1e-7 * Math.Abs(right)) + 1e-9
            : Equals(stored, found);

    private static void Matches(JsonNode ledger, List<object?[]> summary)
    {
        Same(ledger["reductionTonnesCo2e"], summary.Row("Reduction, t CO2e")[1]);
        Assert.All(ledger["vintages"]!.AsObject(), year => Same(year.Value, summary.Row(year.Key)[1]));
        var campaigns = ledger["campaigns"]!.AsArray().OfType<JsonObject>();
        foreach (var campaign in campaigns.Where(campaign => (string?)campaign["kind"] != "historic"))
        {
            var figures = summary.Row((string)campaign["id"]!)[FirstFigureColumn..];
            var fields = (string?)campaign["kind"] == "baseline" ? BaselineFields : ProjectFields;
            Assert.All(fields, (field, index) => Same(campaign[field], figures[index]));
        }
    }

    private static void Same(JsonNode? figure, object? cell)
    {
        if (figure is null)
        {
            Assert.Equal("undefined", cell);
        }
        else
        {
            Figures.Near((double)figure, cell as double?, 1e-7);
        }
    }
}
