using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Explaining;
using Ostwald.Crediting.Results;
using Ostwald.Tests.Rules;

namespace Ostwald.Tests.CrossChecks;

/// <summary>
/// Each limit is inclusive. The test plant burns 6 t of ammonia an hour, which can make 22.235 t of acid.
/// </summary>
public sealed class ThresholdTests
{
    private const double MostAcidTonnes = 6 * 63.0 / 17;

    [Theory]
    [InlineData(84.9, true)]
    [InlineData(85, false)]
    [InlineData(100, false)]
    [InlineData(100.1, true)]
    public void The_yield_lies_from_85_to_100_percent(double percent, bool blocks) =>
        AssertBlocks(
            blocks,
            "nitrogen-balance",
            Projecting(new H(N2o: 200, Acid: MostAcidTonnes * percent / 100).Times(100))
        );

    [Theory]
    [InlineData(2499, true)]
    [InlineData(2500, false)]
    [InlineData(5000, false)]
    [InlineData(5001, true)]
    public void Tail_gas_lies_from_2500_to_5000_Nm3_a_tonne(double nm3PerTonne, bool blocks) =>
        AssertBlocks(blocks, "gas-balance", new TestPlant().Baseline(new H(Flow: 20 * nm3PerTonne).Times(100)));

    [Theory]
    [InlineData(95_000, false)]
    [InlineData(94_990, true)]
    public void A_project_has_the_baselines_gas_within_5_percent(double nm3PerHour, bool blocks) =>
        AssertBlocks(blocks, "gas-differs-from-baseline", Projecting(new H(200, nm3PerHour).Times(100)));

    [Fact]
    public void A_baseline_that_differs_from_both_history_and_project_is_the_one_finding()
    {
        var usual = new H(Flow: 70_000);
        var plant = new TestPlant().Historic(usual.Times(100)).Baseline(new H(Flow: 77_000).Times(100));
        var result = plant.Project((usual with { N2o = 200 }).Times(100)).Result();
        Assert.Equal("B1", result.Finding("gas-balance").Campaign);
        Assert.Equal(["gas-differs-from-baseline"], result.Finding("gas-balance").Explains!);
        result.Lacks("gas-differs-from-baseline");
    }

    [Theory]
    [InlineData(10, false)]
    [InlineData(11, true)]
    public void A_tenth_of_the_hours_may_lack_ammonia(int hours, bool blocks) =>
        AssertBlocks(blocks, "ammonia-missing", Projecting(With(new H(200, Ammonia: null), hours)));

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void One_hour_in_100_may_be_negative(int hours, bool blocks) =>
        AssertBlocks(blocks, "n2o-negative", Projecting(With(new H(N2o: -1), hours)));

    [Theory]
    [InlineData(14, false)]
    [InlineData(15, true)]
    public void Twelve_running_hours_and_the_two_beside_them_may_count_as_stopped(int hours, bool blocks) =>
        AssertBlocks(blocks, "running-hours-stopped", Projecting(With(new H(Temperature: 790), hours)));

    [Theory]
    [InlineData(23, false)]
    [InlineData(24, true)]
    public void A_repeat_is_24_hours_long_wherever_it_lies(int hours, bool blocks)
    {
        for (var from = 0; from < 13; from++)
        {
            var first = Enumerable.Range(0, 60).Select(hour => new H(N2o: 300 + hour)).ToArray();
            H[] second = [.. H.Abated.Times(5), .. first[from..(from + hours)], .. H.Abated.Times(5)];
            AssertBlocks(blocks, "n2o-repeated", Projecting(first).Project(second));
        }
    }

    [Theory]
    [InlineData(null, "2020-02-01", null, Severity.Blocking)]
    [InlineData("2020-02-01", "2020-01-01", null, Severity.Blocking)]
    [InlineData("2020-01-01", "2020-02-01", null, Severity.Blocking)]
    [InlineData("2020-02-01", "2020-02-01", null, Severity.Warning)]
    [InlineData(null, "2020-01-01", "2020-01-09", Severity.Warning)]
    public void Running_hours_only_warn_before_both_catalyst_and_crediting_or_after_crediting(
        string? installed,
        string start,
        string? end,
        Severity severity
    )
    {
        var plant = Projecting(new H().Times(100))
            .With(settings =>
                settings with
                {
                    Campaigns = [.. settings.Campaigns.SkipLast(1)],
                    CatalystInstalled = installed is null ? null : DateOnly.Parse(installed),
                    CreditingStart = DateOnly.Parse(start),
                    CreditingEnd = end is null ? null : DateOnly.Parse(end),
                }
            );
        Assert.Equal(severity, plant.Result().Finding("running-hours-outside-campaigns").Severity);
    }

    [Theory]
    [InlineData(14 * 24, 0, false)]
    [InlineData((14 * 24) + 1, 0, true)]
    [InlineData((14 * 24) + 1, 1, false)]
    public void Over_14_days_without_readings_or_a_logged_shutdown_warn(int gapHours, int loggedHours, bool warns)
    {
        var shutdown = new OperationRecord(
            TestPlant.Hour(200),
            OperationKind.Shutdown,
            "",
            TestPlant.Hour(200 + loggedHours)
        );
        var plant = TestPlant.WithBaseline().With(settings => settings with { Records = [shutdown] });
        plant.Next = plant.Next.AddHours(gapHours);
        var found = plant.Project(H.Abated.Times(10)).Result().Findings.Where(one => one.Code == "gap-unexplained");
        Assert.Equal(warns ? [Severity.Warning] : [], found.Select(finding => finding.Severity));
    }

    [Fact]
    public void Acid_over_a_part_years_share_of_capacity_warns_with_its_tonnes()
    {
        // 300 hours into a leap year, 43,920 t a year allow 1,500 t. Each of the other 500 t earns 9 kg × 300.
        var plant = Projecting(H.Abated.Times(100))
            .With(settings => settings with { DesignCapacityTonnesPerYear = 43_920 });
        var finding = plant.Result().Finding("part-year-over-capacity");
        Assert.Equal(Severity.Warning, finding.Severity);
        Assert.Equal(1350, finding.TonnesCo2eAtStake!.Value, precision: 6);
    }

    [Fact]
    public void Project_hours_outside_the_envelope_always_state_their_tonnes()
    {
        var finding = Projecting(With(new H(200, Temperature: 900), hours: 50))
            .Result()
            .Finding("project-outside-envelope");
        Assert.Equal(Severity.Note, finding.Severity);
        Assert.Equal(50 * 20 * 0.009 * 300, finding.TonnesCo2eAtStake!.Value, precision: 6);
        Projecting(With(new H(200, Temperature: 900), hours: 51)).Result().Blocks("project-outside-envelope");
    }

    [Fact]
    public void A_reconciliation_adds_up_only_the_hours_that_have_both_quantities()
    {
        H[] hours = [.. H.Abated.Times(7), new H(200, Ammonia: null), new H(200, Flow: null), H.Off];
        var expected = new Reconciliation
        {
            ClockHours = 10,
            OperatingHours = 9,
            MeasuredHours = 8,
            BalancedHours = 8,
            AmmoniaTonnes = 48,
            AcidTonnes = 160,
            TailGasNm3 = 800_000,
            TailGasAcidTonnes = 160,
            TailGasNm3PerTonne = 5000,
        };
        var ledger = Projecting(hours).Inputs().Calculate();
        var sums = ledger.Result().P().Reconciliation!;
        Assert.Equal(expected, sums with { YieldPercent = null, TailGasNm3PerTonneAmmonia = null });
        Assert.Equal(89.947, sums.YieldPercent!.Value, precision: 3);
        Assert.Equal(
            ["H1 history", "B1 reference baseline", "P1 project"],
            Equations.Explain(ledger, "P1").Reconciliation.Select(campaign => $"{campaign.Id} {campaign.Role}")
        );
    }

    private static TestPlant Projecting(H[] hours) => TestPlant.WithBaseline().Project(hours);

    private static H[] With(H odd, int hours) =>
        [.. H.Abated.Times(10), .. odd.Times(hours), .. H.Abated.Times(90 - hours)];

    private static void AssertBlocks(bool blocks, string code, TestPlant plant)
    {
        var found = plant.Result().Findings.Where(finding => finding.Code == code);
        Assert.Equal(blocks ? [Severity.Blocking] : [], found.Select(finding => finding.Severity));
    }
}
