using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Tests.Rules;
using static Ostwald.Tests.Auditing.TestRegistry;

namespace Ostwald.Tests.Auditing;

public sealed class ReviewingTests : IDisposable
{
    // 0.9925 kg/t, chosen so that the tonnes are not whole.
    private static readonly H[] Hours = new H(N2o: 198.5).Times(100);

    private readonly TestRegistry registry = new();
    private readonly PlantResult result = ResultOf(Hours);

    public void Dispose() => registry.Dispose();

    [Fact]
    public void A_statement_has_the_submitted_tonnes_rounded_down_and_a_signature_that_verifies()
    {
        var signed = registry.SubmitAndSign(result);

        // (10 − 0.9925) kg/t × 2,000 t × 300 = 5,404.5 t.
        Assert.Equal(5404, signed.Statement.TonnesCo2e);
        Assert.Equal("test~P1~1", signed.Statement.Id);
        Assert.Equal("operator", signed.Statement.SubmittedBy);
        Assert.Equal(Verifier, signed.Statement.VerifiedBy);
        Assert.Equal(["plant/test", "result/test"], signed.Statement.Inputs.Select(input => input.Stream));
        Assert.Equal(Jws.PublicKeyOf(registry.Key), Jws.SignerOf(signed.Jws, registry.State.Keys));
    }

    [Fact]
    public void Each_vintage_is_rounded_down_by_itself()
    {
        var plant = new TestPlant { Next = new DateTimeOffset(2021, 1, 1, 0, 0, 0, TimeSpan.Zero).AddHours(-220) };
        plant.Historic(new H().Times(100)).Baseline(new H().Times(100));

        var statement = registry.SubmitAndSign(ResultOf(plant, new H(N2o: 198.5).Times(40))).Statement;

        // Each year has 20 hours and 1,080.9 t, so the unrounded sum would have given 2,161.
        Assert.Equal(new SortedDictionary<int, long> { [2020] = 1080, [2021] = 1080 }, statement.Vintages);
        Assert.Equal(2160, statement.TonnesCo2e);
    }

    [Fact]
    public void Nothing_can_be_signed_accepted_or_returned_before_it_is_submitted()
    {
        Refused("not submitted", () => registry.Sign(result));
        Refused("not submitted", () => registry.Accept(1));
        Refused("not submitted", () => registry.Return("Why"));
    }

    [Fact]
    public void Every_blocking_finding_must_be_accepted_and_the_statement_lists_them_in_order()
    {
        var blocked = result with { Findings = [Blocking("first"), Blocking("second")] };
        registry.Submit(blocked);
        registry.Accept(2);
        Refused("These are not: 1 (first).", () => registry.Sign(blocked));

        registry.Accept(1);
        registry.Sign(blocked);

        var accepted = registry.Current().Statement.AcceptedFindings;
        Assert.Equal(["first: Reason 1", "second: Reason 2"], accepted.Select(one => $"{one.Code}: {one.Reason}"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_finding_that_the_submission_lacks_cannot_be_accepted(int number)
    {
        registry.Submit(result with { Findings = [Blocking("only")] });
        Assert.Throws<NotFoundException>(() => registry.Accept(number));
    }

    [Fact]
    public void A_repeated_request_records_nothing()
    {
        var blocked = result with { Findings = [Blocking("only")] };
        Assert.Single(registry.Submit(blocked));
        Assert.Empty(registry.Submit(blocked));
        Assert.Single(registry.Return("Look again"));
        Assert.Empty(registry.Return("Look again"));
        registry.Submit(blocked);
        Assert.Single(registry.Accept(1));
        Assert.Empty(registry.Accept(1));
        Assert.NotEmpty(registry.Sign(blocked));
        Assert.Empty(registry.Sign(blocked));
        Refused("not submitted", () => registry.Sign(blocked, verifier: "another"));
    }

    [Fact]
    public void A_submission_cannot_be_signed_once_its_figures_methodology_or_findings_have_changed()
    {
        registry.Submit(result);
        Refused("submitted again", () => registry.Sign(ResultOf(H.Abated.Times(100))));
        Refused("submitted again", () => registry.Sign(result with { Methodology = "am0034-v2" }));
        Refused("submitted again", () => registry.Sign(result with { Findings = [Blocking("late")] }));
        Refused("submitted again", () =>
            registry.Sign(result with { Campaigns = [result.P() with { Provisional = true }] })
        );
    }

    [Fact]
    public void A_finding_that_was_accepted_must_be_accepted_again_in_a_new_submission()
    {
        registry.Submit(result with { Findings = [Blocking("only")] });
        registry.Accept(1);
        var corrected = ResultOf(H.Abated.Times(100)) with { Findings = [Blocking("only")] };
        registry.Submit(corrected);

        Refused("1 (only)", () => registry.Sign(corrected));
    }

    [Fact]
    public void Hours_that_move_to_a_neighbour_are_restated_away_before_they_are_signed_again()
    {
        registry.SubmitAndSign(result);
        var moved = ResultOf(Hours[..60], Hours[60..]);
        registry.Submit(moved, "P2");
        Refused("test~P1~1 still credits some of these hours", () => registry.Sign(moved, "P2"));

        registry.SubmitAndSign(moved, "P1");
        registry.Sign(moved, "P2");

        // 60% and 40% of 5,404.5 t.
        Assert.Equal([3242, 2161], registry.State.CurrentOf("test").Select(signed => signed.Statement.TonnesCo2e));
    }

    [Fact]
    public void Capacity_that_passes_to_a_later_campaign_is_restated_away_before_it_is_signed_again()
    {
        static TestPlant Small() =>
            TestPlant.WithBaseline().With(plant => plant with { DesignCapacityTonnesPerYear = 3000 });

        registry.SubmitAndSign(ResultOf(Small(), Hours, Hours));
        var lessAcid = ResultOf(Small(), new H(N2o: 198.5, Acid: 10).Times(100), Hours);
        registry.Submit(lessAcid, "P2");

        Refused("acid that its campaign no longer has", () => registry.Sign(lessAcid, "P2"));
    }

    [Fact]
    public void Only_a_closed_project_campaign_with_a_reduction_can_be_submitted()
    {
        var open = TestPlant.WithBaseline().Project(Hours, campaign => campaign with { Open = true }).Result();
        Refused("not a project campaign", () => registry.Submit(result, "B1"));
        Refused("provisional", () => registry.Submit(open));
        Refused("has no reduction", () => registry.Submit(ResultOf(new TestPlant(), Hours)));

        registry.SubmitAndSign(result);
        Refused("verified with these figures already", () => registry.Submit(result));
    }

    [Fact]
    public void A_campaign_whose_ceiling_comes_from_an_open_baseline_cannot_be_submitted()
    {
        PlantResult ResultWith(bool open) =>
            TestPlant
                .WithBaseline()
                .Project(Hours, campaign => campaign with { Gauze = TestPlant.Palladium })
                .Baseline(new H().Times(3), campaign => campaign with { Gauze = TestPlant.Palladium, Open = open })
                .Result() with
            {
                Inputs = [],
            };

        // Without the second baseline it would be 4.5 kg/t.
        Figures.Near(0.01, ResultWith(open: true).P().BaselineFactor);
        Refused("may rest on B2", () => registry.Submit(ResultWith(open: true)));
        Assert.Single(registry.Submit(ResultWith(open: false)));
    }

    private static void Refused(string cause, Func<object> action) =>
        Assert.Contains(cause, Assert.Throws<ConflictException>(action).Message, StringComparison.Ordinal);
}
