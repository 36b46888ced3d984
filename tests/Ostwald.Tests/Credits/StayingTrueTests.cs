using Ostwald.Audit.Issuing;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Statements;
using Ostwald.Tests.Rules;
using static Ostwald.Tests.Credits.TestOffice;

namespace Ostwald.Tests.Credits;

public sealed class StayingTrueTests : IDisposable
{
    // 54.045 t CO2e an hour.
    private static readonly H Hour = new(N2o: 198.5);

    private readonly TestOffice office = new(Projects(Hour.Times(100)));

    public void Dispose() => office.Dispose();

    [Fact]
    public void Only_the_submission_that_was_seen_is_signed()
    {
        office.Submit("P1");
        office.Correct(Projects(Hour.Times(110)));
        office.Submit("P1");

        Assert.Throws<ConflictException>(() => office.Sign("P1", submission: 1));
        office.Sign("P1", submission: 2);
        office.Sign("P1", submission: 2);

        Assert.Single(office.Feed);
    }

    [Fact]
    public void A_mark_for_a_finding_or_for_synthetic_data_stays_when_its_cause_is_taken_back()
    {
        PlantRecord record = new BaselineScenarioRecord(
            TestPlant.Hour(0),
            "Required by law",
            Additional: false,
            "The act"
        );
        Func<Plant, Plant>[] entries =
        [
            plant => plant with { Records = [record] },
            plant => plant with { Synthetic = true },
        ];
        foreach (var entry in entries)
        {
            office.Verify("P1");

            office.Correct(Projects(Hour.Times(100)).With(entry));
            office.Correct(Projects(Hour.Times(100)));

            Assert.Equal(StatementStatus.RestatementPending, Assert.Single(office.Listed).Status);
            Assert.Equal(VerificationStatus.RestatementPending, office.View("P1").Status);
        }

        Assert.Contains("not-additional", office.Feed[1].Reason, StringComparison.Ordinal);
        Assert.Contains("synthetic", office.Feed[3].Reason, StringComparison.Ordinal);
        Assert.Equal(StatementStatus.Verified, office.Verify("P1").Status);
    }

    [Fact]
    public void A_second_condition_that_is_not_met_marks_though_the_first_was_accepted()
    {
        static PlantRecord NotMet(string condition) =>
            new ApplicabilityRecord(TestPlant.Hour(0), condition, Met: false, "Seen");
        office.Correct(Projects(Hour.Times(100)).With(plant => plant with { Records = [NotMet("no-nscr")] }));
        office.Verify("P1");

        office.Correct(
            Projects(Hour.Times(100))
                .With(plant => plant with { Records = [NotMet("no-nscr"), NotMet("nox-not-increased")] })
        );

        Assert.Equal(StatementStatus.RestatementPending, office.Current("P1").Status);
    }

    [Fact]
    public void Later_campaigns_that_share_an_accepted_finding_mark_nothing()
    {
        Assert.NotEmpty(office.Verify("P1").Statement.AcceptedFindings);

        office.Correct(Projects(Hour.Times(100), Hour.Times(100), Worse.Times(100)));

        Assert.Single(office.Feed);
    }

    [Fact]
    public void Two_campaigns_that_exchange_hours_are_restated_in_one_step_once_both_are_signed()
    {
        office.Correct(Projects(Hour.Times(60), Hour.Times(40)));
        office.Verify("P1");
        office.Verify("P2");
        office.Correct(
            TestPlant
                .WithBaseline()
                .Project(Hour.Times(60), first => first with { Id = "P2" })
                .Project(Hour.Times(40), second => second with { Id = "P1" })
        );

        office.Verify("P1");
        Assert.Equal(["P2"], office.View("P1").RestatesWith);
        Assert.Equal([3242, 2161], office.Listed.Select(row => row.TonnesCo2e));

        office.Verify("P2");
        Assert.Equal(["P2 3242", "P1 2161"], office.Listed.Select(row => $"{row.Campaign} {row.TonnesCo2e}"));
        Assert.All(office.Listed, row => Assert.Equal(StatementStatus.Verified, row.Status));

        // A buyer who has only the first of the two changes still sees each hour once.
        var halfWay = ListedReductions
            .RowsOf(office.Feed.SkipLast(1))
            .Where(row => row.Status != StatementStatus.Superseded);
        Assert.Equal(["test~P1~1", "test~P2~1"], halfWay.Select(row => row.Statement));
    }

    [Fact]
    public void A_revocation_is_a_restatement_to_zero_that_no_correction_marks()
    {
        office.Verify("P1");
        office.Revoke("P1");
        office.Correct(Projects(Hour.Times(90)));

        var row = Assert.Single(office.Listed);
        Assert.Equal((0, true, "Wrong"), (row.TonnesCo2e, row.Revoked, row.Reason));
        Assert.Equal(
            [StatementChangeKind.Verified, StatementChangeKind.Restated],
            office.Feed.Select(change => change.Kind)
        );
        Assert.Equal(-5404, office.Feed[1].Statement.Difference![2020]);
        Assert.Equal(new SerialRange(2020, 5405, 5404 + 4864), Assert.Single(office.Verify("P1").Serials));
    }

    [Fact]
    public void What_was_issued_under_a_statement_counts_against_its_restatement()
    {
        office.Verify("P1");
        office.Issue("test~P1~1", 1, 5000);
        office.Issue("test~P1~1", 1, 5000);
        Assert.Throws<ConflictException>(() => office.Issue("test~P1~1", 5000, 5001, "Another"));

        office.Correct(Projects(Hour.Times(110)));
        Assert.Throws<ConflictException>(() => office.Issue("test~P1~1", 5001, 5002));
        office.Verify("P1");
        Assert.Equal(5944 - 5000, office.Account.Ranges[^1].IssuableTonnesCo2e);

        office.Correct(Projects(Hour.Times(90)));
        Assert.Equal(5000 - 4864, office.Verify("P1").Statement.OverIssued![2020]);
        office.Cancel("test~P1~1", 1, 136);
        Assert.Equal((0, 0), (office.Account.OverIssuedTonnesCo2e, office.Account.Ranges[^1].IssuableTonnesCo2e));
    }

    [Theory]
    [InlineData(false, 540)]
    [InlineData(true, 440)]
    public void Only_credits_that_were_cancelled_unused_lessen_a_later_over_issuance(bool unused, long overIssued)
    {
        office.Verify("P1");
        office.Issue("test~P1~1");
        office.Cancel("test~P1~1", 1, 100, unused);
        Assert.Throws<ConflictException>(() => office.Issue("test~P1~1", 1, 100, "Again"));

        office.Correct(Projects(Hour.Times(90)));
        office.Verify("P1");

        Assert.Equal(overIssued, office.Account.OverIssuedTonnesCo2e);
    }
}
