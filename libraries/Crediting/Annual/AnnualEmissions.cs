using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Findings;
using Ostwald.Crediting.Findings.Presenting;
using Ostwald.Events.Keeping;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;
using Ostwald.Quality.Consequences;

namespace Ostwald.Crediting.Annual;

/// <summary>
/// A year's N2O under the EU ETS (Regulation 2018/2066). It is a plain sum, independent of crediting.
/// </summary>
public static class AnnualEmissions
{
    public const int Gwp = 265;

    private const int LongOutageHours = 5 * 24;

    // Far above any plant's emissions, and within what a decimal can round.
    private const double MaxTonnes = 1e15;

    /// <summary>The highest expanded uncertainty of tiers 1, 2 and 3.</summary>
    private static readonly double[] TierLimitsPercent = [10, 7.5, 5];

    /// <param name="methodology">Gives the version of the rules. By default, today's.</param>
    public static MonitoredYear Monitor(
        PlantInputs inputs,
        int year,
        Methodology? methodology = null,
        Memo? memo = null
    )
    {
        BadInputException.Unless(
            PlantTime.IsPlausibleYear(year),
            "year",
            $"The year must lie {PlantTime.PlausibleYears}."
        );
        var plant = CountedHour.SettingsOf(inputs.Plant, inputs.Readings);
        var assessor = new QualityAssessor(
            plant,
            methodology ?? Methodology.Named(plant.Methodology),
            inputs.Readings,
            inputs.Quality,
            memo
        );
        var operation = assessor.Operation;
        var quality = assessor.Assess();
        var hours = CountedHour.InYear(year, operation, quality);
        var hasReadings = CountedHour.WithReadings(year, operation).Any();

        var n2oTonnes = N2oTonnesOf(hours, hasReadings);
        var roundedTonnes = ToThreeDecimals(n2oTonnes);
        var expandedPercent = ExpandedPercentOf(PlantUncertainty.Of(plant, quality));
        var outages = LongOutages(hours);
        var ofRegulation = AnnualFindings.Of(plant, hours, isUndefined: roundedTonnes is null, outages);
        List<Finding> findings =
        [
            .. ofRegulation.Select(finding => finding.WithRemedy(operation.Methodology)),
            .. AnnualCrossChecks.Of(operation, quality, hours),
            .. FileFindings.OfYear(operation, year),
        ];
        var result = new AnnualResult(plant.Id, year, hours.Count, hours.Count(hour => hour.IsSubstituted))
        {
            N2oTonnes = (double?)roundedTonnes,
            Co2eTonnes = WholeTonnesCo2e(roundedTonnes),
            MeanKgPerHour = hours.Count == 0 ? null : 1000 * n2oTonnes / hours.Count,
            ExpandedUncertaintyPercent = expandedPercent,
            Tier = TierOf(expandedPercent),
            Outages = outages,
            Findings = Presentation.OfYear(findings, year, hours.Count),
        };
        return new MonitoredYear(result, hours.ConvertAll(hour => hour.AsYearHour()));
    }

    private static double? N2oTonnesOf(List<CountedHour> hours, bool hasReadings)
    {
        if (hours.Count == 0)
        {
            // A year without readings is unknown, and not a year without emissions.
            return hasReadings ? 0 : null;
        }

        var substituteMgPerNm3 = SubstituteFor(hours.Select(hour => hour.MgPerNm3));
        var substituteNm3PerHour = SubstituteFor(hours.Select(hour => hour.Nm3PerHour));
        if (substituteMgPerNm3 is not { } concentration || substituteNm3PerHour is not { } flow)
        {
            return null;
        }

        return hours.Sum(hour => Gas.N2oTonnes(hour.MgPerNm3 ?? concentration, hour.Nm3PerHour ?? flow));
    }

    // A missing value is the mean plus two standard deviations.
    private static double? SubstituteFor(IEnumerable<double?> values)
    {
        var known = values.OfType<double>().ToList();
        return known.Count == 0 ? null : known.Average() + (2 * Sample.StandardDeviation(known));
    }

    // In decimal, so that a half is exactly a half.
    private static decimal? ToThreeDecimals(double? tonnes) =>
        tonnes is > -MaxTonnes and < MaxTonnes ? Math.Round((decimal)tonnes, 3, MidpointRounding.AwayFromZero) : null;

    // Halves go up.
    private static long? WholeTonnesCo2e(decimal? n2oTonnes) =>
        n2oTonnes is { } tonnes ? (long)Math.Floor((tonnes * Gwp) + 0.5m) : null;

    private static double? ExpandedPercentOf(Uncertainty? uncertainty) =>
        uncertainty?.Kind == UncertaintyKind.Expanded ? uncertainty.Percent : uncertainty?.Percent * 2;

    private static int? TierOf(double? expandedPercent)
    {
        if (expandedPercent is not { } percent)
        {
            return null;
        }

        var tier = TierLimitsPercent.Count(limit => Limit.AtMost(percent, limit));
        return tier > 0 ? tier : null;
    }

    private static List<Period> LongOutages(List<CountedHour> hours)
    {
        var outages = Periods.OfHours(hours.Where(hour => hour.IsSubstituted).Select(hour => hour.Start));
        return [.. outages.Where(outage => (outage.To - outage.From).TotalHours > LongOutageHours)];
    }
}
