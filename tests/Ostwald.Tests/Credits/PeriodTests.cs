using CsCheck;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Crediting.MonitoringPeriods;
using Ostwald.Tests.Reports;
using Ostwald.Tests.Rules;
using static Ostwald.Tests.Credits.TestOffice;

namespace Ostwald.Tests.Credits;

public sealed class PeriodTests
{
    [Theory]
    [InlineData("plain", "2008-11-20", "2009-01-05")]
    [InlineData("long-life", "2009-09-01", "2010-08-31")]
    public async Task The_command_gives_the_expected_figures_and_LibreOffice_recomputes_them(
        string name,
        string from,
        string to
    )
    {
        using var folder = Folder.Of(name);
        var expected = folder.Json($"expected/period-{from}-{to}.json");

        var period = await Command.Offline.JsonAsync(
            "period",
            folder.Path,
            "--from",
            from,
            "--to",
            to,
            "--workbook",
            folder["period.xlsx"]
        );

        Figures.Match(expected, period);
        await LibreOffice.RecalculateAsync(folder, ["period.xlsx"]);
        var workbook = Cells.Of(folder["recalculated/period.xlsx"]);
        Figures.Near(expected.Reduction(), (double)workbook["Period"].Row("Reduction")[1]!, 1e-8);
        Figures.Near(
            (double)expected["baselineTonnesCo2e"]!,
            (double)workbook["Period"].Row("Baseline emissions")[1]!,
            1e-8
        );
        Assert.Equal("Agrees with the ledger", workbook["Summary"].Row("Check of every factor and sum")[1]);
    }

    [Theory]
    [InlineData("2009-01-05", "2008-11-20", "cannot end before it starts")]
    [InlineData("20.11.2008", "2009-01-05", "is not a date")]
    [InlineData("2008-11-20", "9999-12-31", "is not a date")]
    public Task Dates_that_make_no_period_are_refused(string from, string to, string cause) =>
        Command.Offline.RefusesAsync(["period", Repository.Case("plain"), "--from", from, "--to", to], cause);

    [Fact]
    public void Periods_that_tile_the_time_add_up_to_the_plants_total()
    {
        var ledger = Projects(H.Abated.Times(70), Worse.Times(50), new H(N2o: 500).Times(90))
            .With(plant => plant with { TimeZone = "America/Edmonton", DesignCapacityTonnesPerYear = 3500 })
            .Inputs()
            .Calculate();
        Gen.Int[2, 25]
            .HashSet[0, 6]
            .Holds(
                cuts =>
                {
                    int[] firstDays = [1, .. cuts.Order(), 31];
                    var periods = firstDays
                        .Zip(firstDays[1..], (first, next) =>
                            ledger.Period(MonitoringPeriod.Parse(Days(first, next - 1)))
                        )
                        .ToList();
                    Figures.Near(ledger.ReductionTonnesCo2e!.Value, periods.Sum(period => period.ReductionTonnesCo2e));
                    Figures.Near(3500, periods.Sum(period => period.CreditedAcidTonnes));
                    Figures.Near(
                        ledger.ReductionTonnesCo2e.Value,
                        periods.Sum(period => period.BaselineTonnesCo2e - period.ProjectTonnesCo2e)
                    );
                },
                times: 30
            );
    }

    [Fact]
    public void A_period_that_touches_an_open_campaign_or_is_not_over_cannot_be_submitted()
    {
        using var office = new TestOffice(
            Projects(H.Abated.Times(64)).Project(H.Abated.Times(10), open => open with { End = null, Open = true })
        );

        Assert.Contains(
            "provisional",
            Assert.Throws<ConflictException>(() => office.Submit(Days(9, 12))).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "provisional",
            Assert.Throws<ConflictException>(() => office.Submit(Days(20, 21))).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(64 * 54, office.Verify(Days(9, 11)).Statement.TonnesCo2e, 1.0);

        office.Correct(Projects(H.Abated.Times(64)));
        Assert.Contains(
            "not over",
            Assert.Throws<ConflictException>(() => office.Submit("2020-01-12~2031-01-01")).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void No_hour_is_in_a_campaigns_statement_and_a_periods()
    {
        using var office = new TestOffice(Projects(H.Abated.Times(64), H.Abated.Times(48)));
        office.Submit("P1");
        office.Verify(Days(11, 12));

        Assert.Contains(
            "no hour may be in two",
            Assert.Throws<ConflictException>(() => office.Sign("P1")).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<ConflictException>(() => office.Submit("P2"));
        Assert.Throws<ConflictException>(() => office.Submit(Days(12, 13)));
        office.Verify(Days(13, 13));
    }

    [Fact]
    public void Moving_acid_from_one_day_to_another_marks_the_period_though_the_campaigns_total_stays()
    {
        using var office = new TestOffice(Projects(H.Abated.Times(64)));
        office.Verify(Days(9, 9));

        office.Correct(Projects([new H(N2o: 200, Acid: 19), .. H.Abated.Times(62), new H(N2o: 200, Acid: 21)]));

        Assert.Equal(StatementStatus.RestatementPending, office.Current(Days(9, 9)).Status);
    }

    [Fact]
    public void A_negative_campaign_blocks_positive_tonnes_until_its_hours_are_signed_and_then_lowers_the_total()
    {
        const string Owed = "negative-reduction-unsigned";
        using var office = new TestOffice(Projects(new H(N2o: 198.5).Times(64), new H(N2o: 2401).Times(48)));
        List<string> CodesOf(string subject) =>
            [.. office.View(subject).BlockingFindings.Select(one => one.Finding.Code)];
        Assert.Contains(Owed, CodesOf("P1"));
        Assert.Contains(Owed, CodesOf(Days(9, 12)));
        Assert.DoesNotContain(Owed, CodesOf(Days(9, 13)));
        Assert.DoesNotContain(Owed, CodesOf("P2"));

        var negative = office.Verify("P2");
        Assert.DoesNotContain(Owed, CodesOf("P1"));
        var positive = office.Verify("P1");

        // 48 × −12.03 = −577.44 t, and 64 × 54.045 = 3,458.88 t.
        Assert.Equal((-578, 0), (negative.Statement.TonnesCo2e, negative.Serials.Count));
        Assert.Equal(3458 - 578, office.Listed.Sum(row => row.TonnesCo2e));
        Assert.Throws<ConflictException>(() => office.Issue(positive.Statement.Id, 1, 2881));

        office.Revoke("P2");
        Assert.Throws<ConflictException>(() => office.Issue(positive.Statement.Id, 1, 2881));
        office.Issue(positive.Statement.Id, 1, 2880);
    }

    [Fact]
    public void A_period_cannot_leave_out_the_days_on_which_a_positive_campaign_owes()
    {
        var limit = new Regulation
        {
            From = new(2020, 1, 11),
            Kind = RegulationKind.PerTonne,
            Limit = 0.5,
        };
        using var office = new TestOffice(
            Projects(H.Abated.Times(64)).With(plant => plant with { Regulations = [limit] })
        );

        var owed = Assert.Single(office.View(Days(9, 10)).BlockingFindings, one =>
            one.Finding.Code == "negative-reduction-unsigned"
        );

        // 24 hours × 20 t × 0.5 kg/t × 300.
        Figures.Near(72, owed.Finding.TonnesCo2eAtStake);
    }
}
