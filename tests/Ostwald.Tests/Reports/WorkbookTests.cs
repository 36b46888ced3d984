using System.Text.Json.Nodes;

namespace Ostwald.Tests.Reports;

public sealed class WorkbookTests(Workbooks workbooks) : IClassFixture<Workbooks>
{
    private const string Check = "Check of every factor and sum";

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
            foreach (
                var (row, column, stored) in rows.SelectMany(
                    (cells, row) => cells.Select((cell, column) => (row, column, cell))
                )
            )
            {
                var found = recalculated[sheet].ElementAtOrDefault(row)?.ElementAtOrDefault(column);
                if (
                    !(
                        stored is double left && found is double right
                            ? Math.Abs(left - right) <= (1e-7 * Math.Abs(right)) + 1e-9
                            : Equals(stored, found)
                    )
                )
                {
                    Assert.Fail(
                        $"{sheet}, row {row + 1}, column {column + 1} stores {stored}, and its formula gives {found}."
                    );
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

    private static void Matches(JsonNode ledger, List<object?[]> summary)
    {
        Same(ledger["reductionTonnesCo2e"], summary.Row("Reduction, t CO2e")[1]);
        Assert.All(ledger["vintages"]!.AsObject(), year => Same(year.Value, summary.Row(year.Key)[1]));
        foreach (
            var campaign in ledger["campaigns"]!
                .AsArray()
                .OfType<JsonObject>()
                .Where(campaign => (string?)campaign["kind"] != "historic")
        )
        {
            string[] columns =
            [
                "operatingHours",
                "acidTonnes",
                "emissionFactor",
                "appliedFactor",
                "baselineFactor",
                "creditedAcidTonnes",
                "reductionTonnesCo2e",
            ];
            Assert.All(columns.Take((string?)campaign["kind"] == "baseline" ? 3 : columns.Length).Index(), column =>
                Same(campaign[column.Item], summary.Row((string)campaign["id"]!)[column.Index + 2])
            );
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
