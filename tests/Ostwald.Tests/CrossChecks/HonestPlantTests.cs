using Ostwald.Contracts.Findings;
using Ostwald.Crediting;
using Ostwald.Crediting.Results;
using Ostwald.Simulator;
using Ostwald.Tests.Living;

namespace Ostwald.Tests.CrossChecks;

public sealed class HonestPlantTests(ITestOutputHelper output)
{
    private const int PlantCount = 100;
    private const string AboveMeasured = "baseline-above-measured";

    [Fact]
    public void The_demonstration_plants_have_no_blocking_finding() =>
        Assert.All(PlantDesign.Demonstration, design =>
            Assert.Empty(BlockingCodes(FolderInputs.Of(design).Calculate()))
        );

    [Fact]
    public void At_most_5_of_100_honest_plants_are_blocked_falsely()
    {
        var firstSeed = int.Parse(Environment.GetEnvironmentVariable("FIRST_SEED") ?? "1");
        var falseBlocks = new List<string>();
        var aboveMeasuredCount = 0;
        foreach (var seed in Enumerable.Range(firstSeed, PlantCount))
        {
            var ledger = FolderInputs.Of(DesignOf(seed)).Calculate();
            var codes = BlockingCodes(ledger);

            // Part load can really put a baseline over its plain sum, and a block for that is right.
            Assert.Equal(IsAboveMeasured(ledger), codes.Remove(AboveMeasured));
            aboveMeasuredCount += IsAboveMeasured(ledger) ? 1 : 0;
            if (codes.Count > 0)
            {
                falseBlocks.Add($"seed {seed}: {string.Join(", ", codes)}");
            }
        }

        var report =
            $"{falseBlocks.Count} false blocks ({string.Join("; ", falseBlocks)}), "
            + $"and {aboveMeasuredCount} baselines over their plain sum.";
        output.WriteLine(report);
        Assert.True(falseBlocks.Count <= 5, report);
    }

    private static PlantDesign DesignOf(int seed) =>
        PlantDesign.Demonstration[seed % PlantDesign.Demonstration.Count] with
        {
            Seed = seed,
            Imperfect = true,
            IntervalSeconds = 3600,
            HistoricCampaigns = 3,
            ProjectCampaigns = 3,
            CampaignDays = 60 + (30 * (seed % 4)),
        };

    private static List<string> BlockingCodes(Ledger ledger) =>
        [.. ledger.Result().Findings.Where(finding => finding.Severity == Severity.Blocking).Select(one => one.Code)];

    private static bool IsAboveMeasured(Ledger ledger)
    {
        var baseline = ledger.Reference!;
        var measured = baseline.Campaign.Measured.ToList();
        var plainFactor =
            measured.Sum(hour => hour.MgPerNm3 * hour.Nm3PerHour * 1e-9) / measured.Sum(hour => hour.AcidTonnes);
        return ledger.ReportedFactorOf(baseline).Emissions!.N2oTonnes / baseline.AcidTonnes > 1.02 * plainFactor;
    }
}
