using Ostwald.Audit.Bundles;
using Ostwald.Audit.History;
using Ostwald.Audit.Replaying;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Plants;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Record;
using Ostwald.Tables.Files;
using Ostwald.Tests.Rules;

namespace Ostwald.Tests.Auditing;

/// <summary>
/// The next version exists only here. It deducts UNC from the project factor too. With UNC at 10%, the baseline factor
/// is 9 kg/t, and the project's 1 kg/t becomes 0.9. So 10 hours of 20 t, at a GWP of 300, give 480 t CO2e under today's
/// rules and 486 under the next.
/// </summary>
public sealed class RulesVersionTests
{
    private const string Today = RulesVersion.Current;

    private static readonly string Next = $"{int.Parse(Today) + 1}";

    private static readonly RulesCatalogue Upgraded = new(
        Next,
        new Dictionary<string, Func<Methodology, Methodology>>(RulesCatalogue.Released.Versions)
        {
            [Next] = methodology => methodology with { DeductsUncertaintyFromProject = true },
        }
    );

    private readonly TestRecord record = new();

    public RulesVersionTests()
    {
        var settings = new TestPlant().Inputs().Plant with { UncertaintyPercent = 10 };
        record.Commit(PlantStream.Stream, new SettingsChanged(settings));
        record.Hours(10);
        record.Close();
        record.RecordResult();
    }

    [Fact]
    public void The_released_catalogue_selects_todays_methodologies_as_its_current_version() =>
        Assert.All(Methodology.All, methodology =>
            Assert.Equal(methodology, RulesCatalogue.Released.Select(methodology.Id, RulesCatalogue.Released.Current))
        );

    [Fact]
    public void A_bundle_made_under_earlier_rules_verifies_and_says_what_the_current_ones_give()
    {
        var verdict = Verify(Upgraded);

        Assert.Null(verdict.Failure);
        Assert.Equal(
            (480, Next, 486),
            (
                TonnesOf(verdict.Campaign),
                verdict.UnderTodaysRules?.RulesVersion,
                TonnesOf(verdict.UnderTodaysRules?.Figures)
            )
        );
        Assert.Contains(verdict.UnderTodaysRules!.Differences, moved =>
            moved.StartsWith("P1.reductionTonnesCo2e: then", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_bundle_made_under_todays_rules_says_nothing_of_others()
    {
        Upgrade();
        var verdict = Verify(Upgraded);
        Assert.Equal((true, 486, null), (verdict.Verified, TonnesOf(verdict.Campaign), verdict.UnderTodaysRules));
    }

    [Fact]
    public void A_result_of_later_rules_asks_for_a_later_release()
    {
        var message =
            $"The result was calculated under version '{Next}' of the rules, and this release of Ostwald has them "
            + $"only up to version {Today}. Use a later release.";
        Upgrade();

        Assert.Equal(message, Verify(RulesCatalogue.Released).Failure);
        Assert.Equal(
            message,
            Assert.Throws<ConflictException>(() => ReplayAsOf(record.Now, RulesCatalogue.Released)).Message
        );
        Assert.Equal(
            message,
            Assert
                .Throws<ConflictException>(() => Attribution.Between(record.History(), record.Now, record.Now, "P1"))
                .Message
        );
    }

    [Fact]
    public void A_replay_from_before_an_upgrade_runs_the_earlier_rules_and_matches()
    {
        var then = record.Now;
        Upgrade();

        var replay = ReplayAsOf(then, Upgraded);

        Assert.Empty(replay.Differences);
        Assert.Equal(
            (Today, 480, 486),
            (replay.RulesVersion, TonnesOf(replay.Replayed), TonnesOf(replay.UnderTodaysRules?.Figures))
        );
    }

    [Fact]
    public void A_diff_across_an_upgrade_puts_the_change_down_to_the_rules()
    {
        var then = record.Now;
        Upgrade();

        var diff = Attribution.Between(record.History(), then, record.Now, "P1", Upgraded);

        var cause = Assert.Single(diff.Causes);
        Assert.Equal($"Version {Next} of the rules, in place of version {Today}", cause.Summary);
        Assert.Equal(6, cause.ChangeTonnesCo2e, 6);
        Assert.Null(diff.UnderTodaysRules);
    }

    [Fact]
    public void A_diff_from_before_an_upgrade_keeps_the_earlier_rules_and_says_what_todays_give()
    {
        var then = record.Now;
        Upgrade();

        var diff = Attribution.Between(record.History(), then, then, "P1", Upgraded);

        Assert.Empty(diff.Causes);
        Assert.Equal(480, diff.ToTonnesCo2e!.Value, 6);
        Assert.Equal(486, diff.UnderTodaysRules!.ToTonnesCo2e!.Value, 6);
    }

    [Fact]
    public void A_statement_that_an_upgrade_moves_is_marked_with_that_reason()
    {
        using var registry = new TestRegistry();
        registry.SubmitAndSign(record.Present() with { Findings = [] });
        Upgrade();
        var result = record.Present();

        var mark = Assert.Single(registry.Marks(result));

        Assert.Equal(
            $"The rules have changed: it was signed under version {Today}, "
                + $"and the figures are now calculated under version {Next}.",
            mark.Reason
        );
    }

    [Fact]
    public void A_statement_of_version_1_whose_figures_stay_is_not_marked_though_it_now_has_cross_checks()
    {
        using var registry = new TestRegistry();
        var today = record.Present();
        record.Rules = RulesCatalogue.Released.Select(record.Rules.Id, "1");
        registry.SubmitAndSign(record.Present() with { Findings = [] });

        Assert.Contains(today.Findings, CrossCheck.Raised);
        Assert.Empty(registry.Marks(today));
    }

    [Fact]
    public void Of_the_findings_on_a_statement_of_version_1_only_one_from_new_data_marks_it()
    {
        using var registry = new TestRegistry();
        var today = record.Rules;
        record.Rules = RulesCatalogue.Released.Select(today.Id, "1");
        var statement = registry.SubmitAndSign(record.Present() with { Findings = [] }).Statement;
        record.Rules = today;
        IEnumerable<RestatementMarked> Marks()
        {
            var plant = TestRegistry.Present(record.Present());
            plant.Rechecked[statement.Id] = LateFindings.Recheck(record.History(), statement);
            return Restating.Marks(registry.State, plant);
        }

        Assert.Empty(Marks());
        Assert.Contains(registry.View(record.Present()).BlockingFindings, shown =>
            shown.Finding.Code == "analyser-unproven"
        );

        record.Commit(
            PlantStream.Stream,
            new RecordKept(new DeviationRecord(TestPlant.Hour(0), "D1", "The probe was moved"))
        );
        var reason = Assert.Single(Marks()).Reason;
        Assert.Contains("deviation-not-approved", reason, StringComparison.Ordinal);
        Assert.DoesNotContain("analyser-unproven", reason, StringComparison.Ordinal);
    }

    [Fact]
    public void A_statement_that_a_correction_moves_does_not_blame_the_rules()
    {
        using var registry = new TestRegistry();
        registry.SubmitAndSign(TestRegistry.ResultOf(H.Abated.Times(10)));
        var corrected = TestRegistry.ResultOf(H.Abated.Times(9));

        Assert.Equal("A correction has changed the figures.", Assert.Single(registry.Marks(corrected)).Reason);
    }

    private static int TonnesOf(CampaignResult? figures) =>
        (int)Math.Round(Assert.IsType<ProjectResult>(figures).ReductionTonnesCo2e!.Value);

    private void Upgrade()
    {
        record.Rules = Upgraded.Select(record.Rules.Id, Next);
        record.RecordResult();
    }

    private ReplayResult ReplayAsOf(DateTimeOffset time, RulesCatalogue rules)
    {
        var history = record.History();
        return Replay.Of(history, ReplayBasis.AsOf(history, "P1", time), "P1", raw: null, rules);
    }

    private BundleVerdict Verify(RulesCatalogue rules)
    {
        var history = record.History();
        using var zip = new MemoryStream();
        var recorded = history.ResultAsOf(record.Now);
        BundleWriter.Write(zip, history, recorded, new Claim(recorded.Result.Campaign("P1")), record, signed: null);
        return BundleVerifier.Verify(InputFile.Of("P1.zip", zip.ToArray()), null, TestRecord.Scratch, rules);
    }
}
