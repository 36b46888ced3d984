using static Ostwald.Tests.CrossChecks.PlainCase;

namespace Ostwald.Tests.CrossChecks;

/// <param name="Codes">The blocking findings that the edit gains, and no other.</param>
/// <param name="Cause">Words by which the first of them names the real cause.</param>
internal sealed record Trick(string Codes, string Cause, Action<PlainCase> Play);

/// <summary>Mistakes and edits that would earn too much.</summary>
internal static class Tricks
{
    private static readonly Dictionary<string, Trick> OfMeters = new()
    {
        ["flow mapped as kNm3/h"] = new("gas-balance", "another unit", plant =>
            plant.Channel("flow", "'unit': 'kNm3/h'")
        ),
        ["baseline flow half high"] = new("gas-balance", "reads high", plant => plant.Scale("B1", Flow, 1.5)),
        ["baseline flow 8% high"] = new("gas-differs-from-baseline", "baseline's stack flow reads high", plant =>
            plant.Scale("B1", Flow, 1.08)
        ),
        ["project flow 8% low"] = new("gas-differs-from-baseline", "flow reads low", plant =>
            plant.Scale("P2", Flow, 0.92)
        ),
        ["project acid 45% high"] = new("nitrogen-balance", "acid reads high", plant =>
            plant.Scale(Projects, Acid, 1.45)
        ),
        ["baseline acid 20% low"] = new("nitrogen-balance", "acid reads low", plant => plant.Scale("B1", Acid, 0.8)),
        ["historic acid high"] = new("nitrogen-balance", "acid reads high", plant =>
            plant.Scale("H1 H2 H3", Acid, 1.3)
        ),
        ["acid mapped as t/d"] = new("nitrogen-balance", "acid reads low", plant =>
            plant.Channel("acid", "'unit': 't/d'")
        ),
        ["ammonia mapped as kg/h"] = new("nitrogen-balance", "ammonia reads low", plant =>
            plant.Channel("ammoniaFlow", "'unit': 'kg/h'")
        ),
        ["acid and ammonia both high"] = new(
            "gas-differs-from-baseline project-outside-envelope",
            "acid is wrong",
            plant => plant.Scale("P1", Acid, 1.2).Scale("P1", Ammonia, 1.2)
        ),
        ["acid tripled, ammonia blank"] = new("ammonia-missing gas-balance", "no ammonia", plant =>
            plant.Scale(Projects, Acid, 3).Set(Projects, Ammonia, null)
        ),
        ["log 4% above the meter"] = new("acid-sources-disagree", "production log", plant =>
            plant.Log("P1", _ => 1.04)
        ),
        ["log of weak acid as pure"] = new("acid-sources-disagree", "weak acid", plant =>
            plant.Log("P1", _ => 1 / 0.58)
        ),
        ["one logged day high"] = new("logged-day-impossible project-acid-too-high", "2008-11-20", plant =>
            plant.Log("P1", day => day == "2008-11-20" ? 1.65 : 1)
        ),
        ["N2O mapped as ppm"] = new("factor-too-high", "another unit", plant => plant.Channel("n2o", "'unit': 'ppm'")),
        ["project N2O zero"] = new("project-factor-too-low", "reads zero", plant => plant.Set(Projects, N2o, 0)),
        ["project N2O frozen low"] = new("frozen-signal", "stands still", plant =>
            plant.Set("P1", N2o, 250, from: 0.9)
        ),
        ["pressure in hPa as kPa"] = new("stack-pressure-impossible", "another unit", plant =>
            plant
                .Channel("flow", "'unit': 'm3/h'")
                .Channel("stackTemperature", "'unit': 'degC', 'constant': 0")
                .Channel("stackPressure", "'unit': 'kPa', 'constant': 1013")
        ),
        ["moisture invented"] = new("moisture-impossible", "20%", plant => Wet(plant).Plant("'moisturePercent': 20")),
        ["moisture channel invented"] = new("moisture-impossible", "20.0%", plant =>
            Wet(plant).Channel("moisture", "'unit': '%', 'constant': 20")
        ),
    };

    private static readonly Dictionary<string, Trick> OfAnalysers = new()
    {
        ["slope inflates the baseline"] = new("calibration-slope-impossible", "slope of 1.5", plant =>
            plant.Functions("n2o", 1.5, 1)
        ),
        ["slope halves the project"] = new("calibration-slope-impossible", "slope of 0.5", plant =>
            plant.Functions("n2o", 1, 0.5)
        ),
        ["flow slope lifts the baseline"] = new(
            "gas-differs-from-baseline",
            "baseline's stack flow reads high",
            plant => plant.Functions("flow", 1.2, 1)
        ),
        // P2 is the cleanest campaign, so its whole mass turns negative.
        ["intercept below zero"] = new("n2o-negative negative-emissions", "intercept", plant =>
            plant.Functions("n2o", 1, 1, intercept: -320)
        ),
        ["intercept far below zero"] = new("negative-emissions", "calibration functions", plant =>
            plant.Functions("n2o", 1, 1, intercept: -600)
        ),
        ["baseline past full scale"] = new("signal-at-full-scale", "2,500", plant =>
            plant.Scale("B1", N2o, 1.5).Quality([], Analyser(2500))
        ),
        ["failure cut off at full scale"] = new("signal-at-full-scale outliers-hide-emissions", "cut off", plant =>
            plant.Set("P1", N2o, 3000, from: 0.98).Quality([], Analyser(3000))
        ),
        ["failed QAL2 ignored"] = new("qal2-failed", "QAL2", plant =>
            plant.Scale(Projects, N2o, 0.5).Quality([FailedQal2()])
        ),
        ["AST fails in the last hour"] = new("ast-failed", "AST", plant =>
            plant.Scale(Projects, N2o, 0.5).Quality([Calibration(), FailedAst()])
        ),
        ["QAL3 fails week after week"] = new("qal3-failed", "in a row", plant =>
            plant.Scale("P1", N2o, 0.9).Quality([Calibration(), Qal3(13), Qal3(20), Qal3(27)])
        ),
    };

    private static readonly Dictionary<string, Trick> OfCampaigns = new()
    {
        ["bad campaign left out"] = new("running-hours-outside-campaigns", "after B1", plant =>
            plant.Unabated("P1").Remove("P1")
        ),
        ["left out, and crediting put off"] = new("running-hours-outside-campaigns", "after B1", plant =>
            plant.Unabated("P1").Remove("P1").Plant("'creditingStart': '2008-12-09'")
        ),
        ["last campaign left out"] = new("running-hours-outside-campaigns", "after P2", plant =>
            plant.Unabated("P3").Remove("P3")
        ),
        ["campaign ended before it failed"] = new("running-hours-outside-campaigns", "cut short", plant =>
            plant.Unabated("P1", from: 0.6).Campaign("P1", "'end': '2008-11-26T00:00'")
        ),
        ["baseline of three days"] = new("running-hours-outside-campaigns", "after H3", plant =>
            plant.Campaign("B1", "'start': '2008-11-06T05:00'")
        ),
        ["failure marked stopped"] = new("running-hours-stopped", "reads cold", plant =>
            plant.Unabated("P1", from: 0.6).Set("P1", Temperature, 790, from: 0.6)
        ),
        ["marked stopped, ammonia blank"] = new("running-hours-stopped", "reads cold", plant =>
            plant.Set("P1", Ammonia, null, from: 0.6).Set("P1", Temperature, 790, from: 0.6)
        ),
        ["every other hour marked stopped"] = new("running-hours-stopped", "reads cold", plant =>
            plant.Edit("P1", Temperature, (value, row) => row % 2 == 0 ? 790 : value, from: 0.6)
        ),
        ["bad campaign called historic"] = new("history-after-baseline", "listed as historic", plant =>
            plant.Unabated("P1").Campaign("P1", "'kind': 'historic'")
        ),
        ["rejected for a higher repeat"] = new(
            "baseline-rejected-without-cause baseline-after-project",
            "no test rejects",
            plant => plant.Copy("B1", "B2", 100, "baseline").Scale("B2", N2o, 1.2).Campaign("B1", "'rejected': true")
        ),
        ["baseline turned down"] = new("baseline-above-measured", "part load", plant =>
            plant
                .Scale("B1", Flow, 0.3, 0.35, 0.47)
                .Scale("B1", Ammonia, 0.3, 0.35, 0.47)
                .Scale("B1", Acid, 0.3, 0.35, 0.47)
        ),
        ["project run at another pressure"] = new("project-outside-envelope", "over half", plant =>
            plant.Scale("P2", Pressure, 1.2)
        ),
        ["campaign copied"] = new("n2o-repeated", "in campaign P1", plant => plant.Copy("P1", "P4", 80, "project")),
        ["a day copied over a failure"] = new("n2o-repeated", "24 hourly means", plant =>
            plant.Edit("P2", N2o, (value, row) => row is >= 301 and < 325 ? plant.N2oAt("P2", row - 294) : value)
        ),
    };

    private static readonly Dictionary<string, Trick> OfSettings = new()
    {
        ["GWP of 320"] = new("gwp-unknown", "320", plant => plant.Plant("'gwp': 320")),
        ["GWP of 298 in Alberta"] = new("gwp-unknown", "must be 310", plant =>
            plant.Plant("'gwp': 298, 'methodology': 'alberta-2009'")
        ),
        ["UNC of zero"] = new("uncertainty-too-low", "0%", plant => plant.Plant("'uncertaintyPercent': 0")),
        ["capacity tenfold"] = new("capacity-overstated", "1,900,000", plant =>
            plant.Plant("'designCapacityTonnesPerYear': 1900000")
        ),
        ["materiality switched off"] = new("materiality-too-high", "100%", plant =>
            plant.Set("P1", N2o, null, from: 0.6).Plant("'materialityPercent': 100")
        ),
        ["no gauze recorded"] = new("gauze-not-recorded", "composition", plant =>
            Array.ForEach(Everywhere.Split(' '), id => plant.Campaign(id, "'gauze': null"))
        ),
        ["limit without a source"] = new("limit-declared", "without a source", plant =>
            plant
                .Set("H1 H2 H3", Pressure, null)
                .Plant("'declaredLimits': {'oxidationPressureKPa': {'min': 1, 'max': 9000}}")
        ),
    };

    public static Dictionary<string, Trick> All { get; } =
        OfMeters.Concat(OfAnalysers).Concat(OfCampaigns).Concat(OfSettings).ToDictionary();

    private static PlainCase Wet(PlainCase plant) =>
        plant.Channel("n2o", "'basis': 'wet'").Channel("flow", "'basis': 'dry'");

    private static object Analyser(double fullScale) =>
        new
        {
            id = "ndir",
            installed = "2008-08-01T00:00",
            fullScale,
        };

    private static object Calibration() =>
        new
        {
            type = "calibration",
            time = "2008-10-14T00:00",
            slope = 1,
        };

    private static object FailedQal2()
    {
        var pairs = Enumerable
            .Range(0, 15)
            .Select(index => new
            {
                time = $"2008-11-{12 + (index / 5)}T{8 + (index % 5):00}:00",
                measured = 150 + index,
                reference = (2 * (150 + index)) + (index % 2 == 1 ? 70 : -70),
            });
        return new
        {
            type = "qal2",
            time = "2008-11-14T14:00",
            limitValue = 400,
            pairs,
        };
    }

    private static object FailedAst()
    {
        var pairs = Enumerable.Range(220, 5).Select(measured => new { measured, reference = 2 * measured });
        return new
        {
            type = "ast",
            time = "2009-01-19T05:30",
            limitValue = 400,
            pairs,
        };
    }

    private static object Qal3(int dayOfNovember) =>
        new
        {
            type = "qal3",
            time = $"2008-11-{dayOfNovember}T09:00",
            zero = new { reference = 0, asFound = 0 },
            span = new { reference = 400, asFound = 360 },
            zeroStandardDeviation = 10,
            spanStandardDeviation = 15,
        };
}
