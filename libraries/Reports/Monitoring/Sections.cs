using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Quality;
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
        List<DateTimeOffset> starts = [.. hours.Select(hour => hour.Start)];
        Marking[] markings =
        [
            new("Not operating", Palette.Rule, IsBand: true, index => hours[index].Use == HourUse.NotOperating),
            new("Substituted", Palette.CautionTint, IsBand: true, index => hours[index].Use == HourUse.Substituted),
            new("Unsubstituted", Palette.AlarmTint, IsBand: true, index => hours[index].Use == HourUse.Unsubstituted),
            new("Dropped from a mean", Palette.Alarm, IsBand: false, index =>
                hours[index].Use is HourUse.Dropped or HourUse.PartlyUsed or HourUse.LeftOut
            ),
        ];
        return
        [
            TimeChart.Of(
                "N2O concentration, mg/Nm3",
                starts,
                [.. hours.Select(hour => hour.ConcentrationMgPerNm3)],
                markings
            ),
            TimeChart.Of("Stack flow, Nm3/h", starts, [.. hours.Select(hour => hour.FlowNm3PerHour)], markings),
        ];
    }

    public static Block[] Tests(PlantEvidence evidence, Period period) =>
        [
            new Heading("Quality assurance"),
            Table.Of(
                ["Test", "Channel", ">Made", ">Passed", ">Failed", "Latest", "Latest before the period"],
                from test in evidence.Tests
                where test.Time < period.To
                group test by (Kind: TestKind(test), test.Channel) into alike
                let within = alike.Where(test => test.Time >= period.From).ToList()
                select new[]
                {
                    alike.Key.Kind,
                    OstwaldJson.NameOf(alike.Key.Channel),
                    Number(within.Count),
                    Number(within.Count(test => test.Verdict == Verdict.Pass)),
                    Number(within.Count(test => test.Verdict == Verdict.Fail)),
                    Outcome(within.MaxBy(test => test.Time)),
                    Outcome(alike.Where(test => test.Time < period.From).MaxBy(test => test.Time)),
                },
                "No QA test is recorded up to the end of this period."
            ),
        ];

    public static Block Findings(IEnumerable<Finding> findings) =>
        Table.Of(
            ["Severity", "Finding", ">At stake, t CO2e", "Clause"],
            findings
                .OrderByDescending(finding => finding.Severity)
                .Select(finding =>
                    new[]
                    {
                        OstwaldJson.NameOf(finding.Severity),
                        $"{finding.Message}{(finding.Hours.Count == 0 ? "" : $" Between {Time(finding.Hours[0].From)} and {Time(finding.Hours[^1].To)}.")} ({finding.Code})",
                        Number(finding.TonnesCo2eAtStake, 1),
                        finding.Clause,
                    }
                ),
            "There are no findings."
        );

    public static Block[] Hashes(PlantEvidence evidence) =>
        [
            new Heading("Inputs", IsChapter: true),
            new Table(["Input", "SHA-256"], [.. evidence.Hashes.Select(input => new[] { input.Name, input.Sha256 })]),
        ];

    private static string Outcome(TestResult? test) =>
        test is null
            ? Absent
            : $"{Time(test.Time)}{(test.Verdict is { } verdict ? $", {OstwaldJson.NameOf(verdict)}" : "")}";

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
