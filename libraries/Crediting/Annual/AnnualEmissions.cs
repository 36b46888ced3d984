using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Findings;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.Annual;

/// <summary>A year's N2O under the EU ETS (Regulation 2018/2066). It is a plain sum, independent of crediting.</summary>
public static class AnnualEmissions
{
    private const string Clause = "Regulation (EU) 2018/2066";
    private const double ValidHourShare = 0.8;
    private const int Gwp = 265;
    private const double OxygenInAir = 0.2095;
    private const int OutageHours = 5 * 24;

    public static AnnualResult Of(Plant plant, PlantReadings readings, QualityAssessment quality, int year)
    {
        BadInputException.Unless(
            PlantTime.IsPlausibleYear(year),
            "year",
            $"The year must lie {PlantTime.PlausibleYears}."
        );
        var operation = new PlantOperation(
            WithCampaigns(plant, readings) with
            {
                ValidHourShare = ValidHourShare,
            },
            Methodology.Named(plant.Methodology),
            readings,
            quality.Functions
        );
        var stack = new StackReadings(quality, outOfControlVoids: false);
        var operating = operation
            .Campaigns.SelectMany(run => run.Hours.Concat(run.WithoutProduction))
            .Select(hour => hour.Hour)
            .Where(hour => hour.Start.Year == year);
        var withReadings = operation.Hours.All.Where(hour => hour.Start.Year == year).ToList();
        double? FlowOf(Hour hour) => stack.Flow(hour).Value ?? AirBalanceFlow(hour);
        var hours = operating
            .UnionBy(
                withReadings.Where(hour => stack.Concentration(hour).Value is not null && FlowOf(hour) > 0),
                hour => hour.Start
            )
            .OrderBy(hour => hour.Start)
            .Select(hour => new CountedHour(hour.Start, stack.Concentration(hour).Value, FlowOf(hour)))
            .ToList();

        var (concentration, flow) = (
            SubstituteFor(hours.Select(hour => hour.MgPerNm3)),
            SubstituteFor(hours.Select(hour => hour.Nm3PerHour))
        );
        double? tonnes =
            hours.Count == 0 ? (withReadings.Count > 0 ? 0 : null)
            : (concentration, flow) is ({ } c, { } v)
                ? hours.Sum(hour => Gas.N2oTonnes(hour.MgPerNm3 ?? c, hour.Nm3PerHour ?? v))
            : null;

        // In decimal, so that a half is exactly a half.
        var rounded =
            tonnes is { } exact && Math.Abs(exact) < 1e15
                ? Math.Round((decimal)exact, 3, MidpointRounding.AwayFromZero)
                : (decimal?)null;
        var expandedPercent = Ledger.UncertaintyOf(plant, quality) is { } known
            ? known.Percent * (known.Kind == UncertaintyKind.Expanded ? 1 : 2)
            : (double?)null;
        var outages = Outages(hours);
        return new AnnualResult(plant.Id, year, hours.Count, hours.Count(hour => hour.IsSubstituted))
        {
            N2oTonnes = (double?)rounded,
            Co2eTonnes = rounded is { } n2o ? (long)Math.Floor((n2o * Gwp) + 0.5m) : null,
            MeanKgPerHour = hours.Count == 0 ? null : 1000 * tonnes / hours.Count,
            ExpandedUncertaintyPercent = expandedPercent,
            Tier =
                expandedPercent is { } percent
                && new[] { 10, 7.5, 5 }.Count(limit => Limit.AtMost(percent, limit)) is > 0 and var tier
                    ? tier
                    : null,
            Outages = outages,
            Findings = [.. FindingsOf(hours, rounded is null, outages)],
        };
    }

    private static Plant WithCampaigns(Plant plant, PlantReadings readings) =>
        plant.Campaigns.Count > 0
        || readings.Hours.FirstOrDefault(hour => hour.Counts.Any(count => count > 0))
            is not { StartUnixSeconds: var first }
            ? plant
            : plant with
            {
                Campaigns =
                [
                    new Campaign
                    {
                        Id = "all",
                        Kind = CampaignKind.Project,
                        Start = PlantTime.From(DateTimeOffset.FromUnixTimeSeconds(first)),
                        Open = true,
                    },
                ],
            };

    private static double? AirBalanceFlow(Hour hour) =>
        hour[Channel.Oxygen] is < 100 and { } oxygenPercent
            ? hour[Channel.AirFlow] * (1 - OxygenInAir) / (1 - (oxygenPercent / 100))
            : null;

    private static double? SubstituteFor(IEnumerable<double?> values) =>
        values.OfType<double>().ToList() is { Count: > 0 } known
            ? known.Average() + (2 * Sample.StandardDeviation(known))
            : null;

    private static List<Period> Outages(List<CountedHour> hours) =>
        [
            .. Periods
                .OfHours(hours.Where(hour => hour.IsSubstituted).Select(hour => hour.Start))
                .Where(period => (period.To - period.From).TotalHours > OutageHours),
        ];

    private static IEnumerable<Finding> FindingsOf(List<CountedHour> hours, bool isUndefined, List<Period> outages)
    {
        if (isUndefined)
        {
            yield return new Finding(
                "annual-undefined",
                Severity.Blocking,
                "The year has no readings, or no hour with a concentration or with a flow, so its emissions are not known.",
                Clause
            );
        }
        else if (hours.Count == 0)
        {
            yield return new Finding(
                "annual-not-operating",
                Severity.Note,
                "The year's readings show no operating hour.",
                Clause
            );
        }
        else if (hours.FindAll(hour => hour.Nm3PerHour is null) is { Count: > 0 } flowless)
        {
            yield return new Finding(
                "annual-flow-substituted",
                Severity.Warning,
                $"{flowless.Count} hours have neither a measured flow nor an air balance, and take the mean flow plus two standard deviations.",
                Clause
            ).During(flowless.Select(hour => hour.Start));
        }

        if (outages.Count > 0)
        {
            yield return new Finding(
                "annual-long-outage",
                Severity.Warning,
                $"Measurement was out for over five days at a time, {outages.Count} times. The competent authority must be told.",
                Clause
            )
            {
                Hours = outages,
            };
        }
    }

    private sealed record CountedHour(DateTimeOffset Start, double? MgPerNm3, double? Nm3PerHour)
    {
        public bool IsSubstituted => MgPerNm3 is null || Nm3PerHour is null;
    }
}
