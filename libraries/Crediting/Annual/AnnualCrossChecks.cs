using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Quality;
using Ostwald.Crediting.CrossChecks;
using Ostwald.Crediting.CrossChecks.Balances;
using Ostwald.Crediting.CrossChecks.Signals;
using Ostwald.Crediting.CrossChecks.Values;
using Ostwald.Crediting.Findings;
using Ostwald.Crediting.Means;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.Annual;

/// <summary>The cross-checks that bear on a year's mass. The others concern crediting alone.</summary>
internal static class AnnualCrossChecks
{
    public static List<Finding> Of(PlantOperation operation, QualityAssessment quality, List<CountedHour> counted)
    {
        var methodology = operation.Methodology;
        var year = new CheckedHours(methodology, Campaign: null, counted.ConvertAll(hour => hour.Monitored));
        var sums = Reconciling.Of(year.Hours, year.Hours.Count);
        var withAcid = year
            .Hours.Where(hour => hour.IsMeasured && hour.Operating.AcidSource != AcidSource.None)
            .ToList();
        var factor = Factors.Of(withAcid.Sum(hour => hour.MeasuredN2oTonnes), withAcid.Sum(hour => hour.AcidTonnes));
        var soundMeter = NitrogenBalance.AgreesWithGas(sums, GasBalance.TypicalNm3PerTonne);
        Finding?[] findings =
        [
            NitrogenBalance.Of(methodology, campaign: null, sums, soundMeter),
            GasBalance.Of(methodology, campaign: null, sums),
            PossibleFactors.OfFactor(methodology, campaign: null, factor),
            .. StackConditions.OfSettings(operation.Plant, methodology),
            .. HourChecks.OfStack(year, quality),
            .. FrozenSignals.Of(year, operation.ConstantChannels),
            .. RepeatedValues.Of(year),
            .. OfAnalysers(operation, quality, year),
        ];
        var clause = CrossCheck.ClauseFor(AnnualFindings.Clause);
        return [.. findings.OfType<Finding>().Select(finding => finding with { Clause = clause })];
    }

    // Those about the year's hours, each once, and without the campaigns by which they were raised.
    private static IEnumerable<Finding> OfAnalysers(
        PlantOperation operation,
        QualityAssessment quality,
        CheckedHours year
    )
    {
        var starts = HourStarts.Of(year.Hours.Select(hour => hour.Start));
        foreach (var alike in quality.Findings.Where(CrossCheck.Raised).GroupBy(finding => finding.Message))
        {
            var campaigns = operation.Campaigns.Where(run => alike.First().Campaigns?.Contains(run.Id) == true);
            var periods = alike.SelectMany(finding => finding.Hours).Concat(campaigns.Select(PeriodOf));
            var hours = periods.SelectMany(period => starts.Between(period.From, period.To).ToPeriods()).ToList();
            if (hours.Count > 0)
            {
                yield return alike.First() with
                {
                    Campaign = null,
                    Campaigns = null,
                    Hours = hours,
                };
            }
        }
    }

    private static Period PeriodOf(CampaignRun run) => new(run.Start, run.End);
}
