using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Results;
using Ostwald.Reports.Documents;
using static Ostwald.Reports.Readable;
using static Ostwald.Reports.Shown;

namespace Ostwald.Reports.Monitoring;

/// <summary>The parts that several reports have.</summary>
internal static class Sections
{
    public static Block[] Charts(IReadOnlyList<HourAccount> hours)
    {
        var starts = hours.Select(hour => hour.Start).ToList();
        var concentrations = hours.Select(hour => hour.ConcentrationMgPerNm3).ToList();
        var flows = hours.Select(hour => hour.FlowNm3PerHour).ToList();
        bool IsDropped(int index) => hours[index].Use is HourUse.Dropped or HourUse.PartlyUsed or HourUse.LeftOut;

        Marking[] markings =
        [
            new("Not operating", Palette.Rule, IsBand: true, index => hours[index].Use == HourUse.NotOperating),
            new("Substituted", Palette.CautionTint, IsBand: true, index => hours[index].Use == HourUse.Substituted),
            new("Unsubstituted", Palette.AlarmTint, IsBand: true, index => hours[index].Use == HourUse.Unsubstituted),
            new("Dropped from a mean", Palette.Alarm, IsBand: false, IsDropped),
        ];
        return
        [
            TimeChart.Of("N2O concentration, mg/Nm3", starts, concentrations, markings),
            TimeChart.Of("Stack flow, Nm3/h", starts, flows, markings),
        ];
    }

    public static Block Vintages(SortedDictionary<int, double> vintages)
    {
        var rows = vintages.Select(year => new[] { $"{year.Key}", Number(year.Value, 3) });
        return Table.Of(["Vintage", ">Reduction, t CO2e"], rows, "No tonnes are credited to any vintage.");
    }

    public static Block[] Tests(PlantEvidence evidence, Period period)
    {
        string[] headers = ["Test", "Channel", ">Made", ">Passed", ">Failed", "Latest", "Latest before the period"];
        var rows = evidence
            .Tests.Where(test => test.Time < period.To)
            .GroupBy(test => (Kind: TestKind(test), test.Channel))
            .Select(alike => TestsRow(alike, period));
        var table = Table.Of(headers, rows, "No QA test is recorded up to the end of this period.");
        return [new Heading("Quality assurance"), table];
    }

    public static Block Findings(IEnumerable<Finding> findings)
    {
        var rows = findings.OrderByDescending(finding => finding.Severity).Select(FindingRow);
        return Table.Of(["Severity", "Finding", ">At stake, t CO2e", "Clause"], rows, "There are no findings.");
    }

    public static Table Reconciliation(IEnumerable<ReconciledCampaign> campaigns) =>
        new(
            [
                "Campaign",
                ">Hours",
                ">Operating",
                ">Measured",
                ">Ammonia in, t",
                ">Acid out, t",
                ">Yield, %",
                ">Tail gas, Nm3/t",
            ],
            [.. campaigns.Select(ReconciliationRow)]
        );

    public static Block[] Hashes(PlantEvidence evidence) =>
        [
            new Heading("Inputs", IsChapter: true),
            new Table(["Input", "SHA-256"], [.. evidence.Hashes.Select(input => new[] { input.Name, input.Sha256 })]),
        ];

    private static string[] TestsRow(IGrouping<(string Kind, Channel Channel), TestResult> tests, Period period)
    {
        var within = tests.Where(test => test.Time >= period.From).ToList();
        var before = tests.Where(test => test.Time < period.From);
        return
        [
            tests.Key.Kind,
            OstwaldJson.NameOf(tests.Key.Channel),
            Number(within.Count),
            Number(within.Count(test => test.Verdict == Verdict.Pass)),
            Number(within.Count(test => test.Verdict == Verdict.Fail)),
            Outcome(within.MaxBy(test => test.Time)),
            Outcome(before.MaxBy(test => test.Time)),
        ];
    }

    private static string[] ReconciliationRow(ReconciledCampaign campaign)
    {
        var sums = campaign.Reconciliation;
        return
        [
            $"{campaign.Id}, {campaign.Role}",
            Number(sums.ClockHours),
            Number(sums.OperatingHours),
            Number(sums.MeasuredHours),
            Number(sums.AmmoniaTonnes, 1),
            Number(sums.AcidTonnes, 1),
            Number(sums.YieldPercent, 1),
            Number(sums.TailGasNm3PerTonne),
        ];
    }

    private static string[] FindingRow(Finding finding) =>
        [
            OstwaldJson.NameOf(finding.Severity),
            $"{finding.Message} {finding.Remedy} ({finding.Code})",
            Number(finding.TonnesCo2eAtStake, 1),
            finding.Clause,
        ];

    private static string Outcome(TestResult? test) =>
        test switch
        {
            null => Absent,
            { Verdict: { } verdict } => $"{Time(test.Time)}, {OstwaldJson.NameOf(verdict)}",
            _ => Time(test.Time),
        };

    private static string TestKind(TestResult test) =>
        test switch
        {
            CalibrationResult => "Calibration function",
            DriftResult => "Drift check",
            GasAuditResult => "Cylinder gas audit",
            LinearityResult => "Linearity",
            RataResult => "RATA",
            StratificationResult => "Stratification",
            OperationalResult => "Operational test",
            Qal2Result => "QAL2",
            SurveillanceResult => "AST",
            Qal3Result => "QAL3",
            _ => "Uncertainty budget",
        };
}
