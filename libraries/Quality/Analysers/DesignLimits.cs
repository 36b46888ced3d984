using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;
using Ostwald.Quality.Verdicts;

namespace Ostwald.Quality.Analysers;

/// <summary>Meter code, Table 1, for N2O analysers. Only the figures that the register states are judged.</summary>
public static class DesignLimits
{
    private const double RangeOverBaseline = 1.5;

    public static IReadOnlyList<Criterion> Judge(Tenure tenure, PlantOperation operation)
    {
        if (tenure.Analyser is null || !tenure.Channel.IsConcentration())
        {
            return [];
        }

        var baselineMaximumMgPerNm3 = operation
            .Campaigns.Where(run => run.Kind == CampaignKind.Baseline)
            .Max(run => run.Once("highest hour", tenure with { Analyser = null }, HighestIn));
        return Judge(tenure.Analyser, baselineMaximumMgPerNm3);
    }

    public static IReadOnlyList<Criterion> Judge(Analyser analyser, double? baselineMaximumMgPerNm3)
    {
        (string Name, double? Value, double Limit)[] stated =
        [
            ("lower detection limit, % of span", analyser.Design?.DetectionLimitPercent, 2),
            ("interference, % of span", analyser.Design?.InterferencePercent, 4),
            ("response time, s", analyser.Design?.ResponseTimeSeconds, 200),
            ("zero drift per 10 °C, % of span", analyser.Design?.ZeroTemperatureDriftPercent, 2),
            ("span drift per 10 °C, % of span", analyser.Design?.SpanTemperatureDriftPercent, 4),
        ];
        var criteria = stated
            .Where(figure => figure.Value is not null)
            .Select(figure => Judgement.AtMost(figure.Name, Math.Abs(figure.Value!.Value), figure.Limit))
            .ToList();
        if (analyser.FullScale is { } fullScale && baselineMaximumMgPerNm3 is { } maximum)
        {
            var rangeMgPerNm3 = fullScale * Units.Get(analyser.Channel, analyser.Unit ?? "mg/Nm3").Scale;
            criteria.Add(
                Judgement.AtLeast(
                    "range in mg/Nm3, against 1.5 × the baseline's highest hour",
                    rangeMgPerNm3,
                    RangeOverBaseline * maximum
                )
            );
        }

        return criteria;
    }

    private static double? HighestIn(CampaignRun run, Tenure tenure) =>
        run.Hours.Where(hour => tenure.HoldsAt(hour.Start)).Max(hour => hour.Hour[tenure.Channel]);
}
