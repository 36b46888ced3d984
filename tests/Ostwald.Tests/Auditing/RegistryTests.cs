using System.Text.Json;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Tests.Rules;
using static Ostwald.Tests.Auditing.TestRegistry;

namespace Ostwald.Tests.Auditing;

public sealed class RegistryTests : IDisposable
{
    private readonly TestRegistry registry = new();

    // 5,404.5 and 5,104.5 t CO2e.
    private readonly PlantResult result = ResultOf(new H(N2o: 198.5).Times(100));
    private readonly PlantResult corrected = ResultOf(new H(N2o: 298.5).Times(100));

    public void Dispose() => registry.Dispose();

    [Fact]
    public void A_campaign_goes_from_submitted_to_returned_to_verified_and_waits_again_after_a_correction()
    {
        Assert.Equal(VerificationStatus.NotSubmitted, registry.View(result).Status);
        registry.Submit(result);
        Assert.Equal(VerificationStatus.Submitted, registry.View(result).Status);
        registry.Return("Show the meter's certificate");
        Assert.Equal(VerificationStatus.Returned, registry.View(result).Status);
        Assert.Equal("Show the meter's certificate", registry.View(result).Comments);
        registry.SubmitAndSign(result);
        Assert.Equal(VerificationStatus.Verified, registry.View(result).Status);
        Assert.Null(registry.View(result).Comments);
        Assert.Equal(VerificationStatus.RestatementPending, registry.View(corrected).Status);
    }

    [Fact]
    public void A_statement_is_marked_once_when_its_figures_change_and_unmarked_when_they_come_back()
    {
        registry.SubmitAndSign(result);
        Assert.Empty(registry.Marks(result));

        registry.Apply(registry.Marks(corrected));
        Assert.Equal(StatementStatus.RestatementPending, registry.Current().Status);
        Assert.Empty(registry.Marks(corrected));

        registry.Apply(registry.Marks(result));
        Assert.Equal(StatementStatus.Verified, registry.Current().Status);
    }

    [Fact]
    public void A_restatement_supersedes_the_statement_and_gives_the_difference()
    {
        registry.SubmitAndSign(result);
        var restated = registry.SubmitAndSign(corrected).Statement;

        var first = registry.State.StatementsOf("test").First();
        Assert.Equal(StatementStatus.Superseded, first.Status);
        Assert.Equal("test~P1~2", first.ReplacedBy);
        Assert.Equal("test~P1~1", restated.Replaces);
        Assert.Equal(new SortedDictionary<int, long> { [2020] = -300 }, restated.Difference);
        Assert.Equal(5104, Assert.Single(registry.State.CurrentOf("test")).Statement.TonnesCo2e);
        Assert.Single(registry.State.Keys);
        Assert.Empty(registry.State.StatementsOf("another"));
    }

    [Fact]
    public void Buyers_hear_of_signatures_and_marks_and_of_nothing_else()
    {
        List<object> events =
        [
            .. registry.Submit(result),
            .. registry.Sign(result),
            .. registry.Apply(registry.Marks(corrected)),
            .. registry.Apply(registry.Marks(result)),
            .. registry.Submit(corrected),
            .. registry.Sign(corrected),
        ];
        var link = new EventLink("", "", "2020-01-01T00:00:00Z", "someone");
        var stored = new StoredEvent("registry/*", 1, "any", JsonElement.Parse("{}"), link);

        var changes = events
            .Select(change => RegistryStream.ChangeOf(stored, change)?.Kind)
            .OfType<StatementChangeKind>();

        Assert.Equal(
            [
                StatementChangeKind.Verified,
                StatementChangeKind.RestatementRequired,
                StatementChangeKind.RestatementWithdrawn,
                StatementChangeKind.Restated,
            ],
            changes
        );
    }

    [Fact]
    public void A_signed_campaign_waits_again_only_for_a_finding_that_its_verifier_has_not_seen()
    {
        var blocked = result with { Findings = [Blocking("seen")] };
        registry.Submit(blocked);
        registry.Accept(1);
        registry.Sign(blocked);
        Assert.Empty(registry.View(blocked).BlockingFindings);

        var view = registry.View(result with { Findings = [Blocking("seen"), Blocking("late")] });

        Assert.Equal(VerificationStatus.RestatementPending, view.Status);
        Assert.Equal("A blocking finding has come since it was signed. About late. (late)", view.Reason);
    }

    [Fact]
    public void A_campaign_is_blocked_by_its_own_findings_and_by_those_of_the_plant_its_history_and_its_baseline()
    {
        Finding[] findings =
        [
            Blocking("plant", campaign: null),
            Blocking("history", "H1"),
            Blocking("baseline", "B1"),
            Blocking("own"),
            Blocking("later", "P2"),
            Blocking("warning") with
            {
                Severity = Severity.Warning,
            },
        ];
        var twoProjects = ResultOf(H.Abated.Times(100), H.Abated.Times(100)) with { Findings = findings };

        var codes = registry.View(twoProjects).BlockingFindings.Select(reviewed => reviewed.Finding.Code);

        Assert.Equal(["plant", "history", "baseline", "own"], codes);
    }

    [Fact]
    public void A_signed_campaign_can_be_neither_removed_nor_given_another_kind()
    {
        var plant = TestPlant.WithBaseline().Project(H.Abated.Times(100)).Inputs().Plant;
        var removed = plant with { Campaigns = [.. plant.Campaigns.SkipLast(1)] };
        var historic = removed with { Campaigns = [plant.Campaigns[^1] with { Kind = CampaignKind.Historic }] };
        Restating.CheckKeepsSignedCampaigns(registry.State, removed);

        registry.SubmitAndSign(result);

        Restating.CheckKeepsSignedCampaigns(registry.State, plant);
        Assert.Throws<ConflictException>(() => Restating.CheckKeepsSignedCampaigns(registry.State, removed));
        Assert.Throws<ConflictException>(() => Restating.CheckKeepsSignedCampaigns(registry.State, historic));
    }

    [Theory]
    [InlineData("operator", true)]
    [InlineData("AUTHOR", true)]
    [InlineData("logger", true)]
    [InlineData("stranger", false)]
    public void Whoever_submitted_wrote_or_sent_any_of_the_data_is_involved(string person, bool isInvolved)
    {
        var submission = (CampaignSubmitted)registry.Submit(result).Single();
        var data = JsonElement.Parse("""{ "blockHashes": [], "rows": 1, "senders": ["logger"] }""");
        var link = new EventLink("", "", "2020-01-01T00:00:00Z", "author");
        var live = new StoredEvent("readings/test", 1, "live_readings_received", data, link);

        Assert.Equal(isInvolved, Independence.IsInvolved(person, submission, [live]));
    }
}
