using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.CrossChecks.Values;

/// <summary>No plant forms N2O beyond a certain factor, and no catalyst destroys all of it.</summary>
internal static class PossibleFactors
{
    public const string TooHighCode = "factor-too-high";
    public const string TooLowCode = "project-factor-too-low";

    // The IPCC's highest default, 9 kg/t, with its 40%.
    private const double HighestFactor = 0.0126;
    private const double LowestPercentOfBaseline = 0.1;

    private static readonly CrossCheck TooHigh = new(
        TooHighCode,
        Topic.BaselineFactor,
        "Check the unit of the n2o channel (ppm, mg/Nm3 or g/Nm3), and the analyser's span."
    );

    private static readonly CrossCheck TooLow = new(
        TooLowCode,
        Topic.ProjectFactor,
        "Check that the analyser was sampling the stack, and that the n2o channel has the right column and unit."
    );

    public static IEnumerable<Finding> OfBaselines(Ledger ledger)
    {
        foreach (var monitoring in ledger.Monitorings.Where(one => one.Run.Kind == CampaignKind.Baseline))
        {
            // A project that is shorter than normal takes the factor of only the baseline's first part.
            var run = monitoring.Run;
            var reported = monitoring.BaselineFigures.EmissionFactor;
            var asUsed = ledger.Creditings.Where(one =>
                run == one.Terms.ReferenceRun && !one.Monitoring.Run.Campaign.Open
            );
            var highest = asUsed.Select(one => one.Figures.BaselineFactor).Append(reported).Max();
            if (HourChecks.HasEnoughHours(run) && OfFactor(ledger.Methodology, run.Id, highest) is { } finding)
            {
                yield return finding with
                {
                    TonnesCo2eAtStake = Stakes.OfReferenceTimes(ledger, run, highest!.Value / HighestFactor),
                };
            }
        }
    }

    public static Finding? OfFactor(Methodology methodology, string? campaign, double? factor)
    {
        if (factor is null || Limit.AtMost(factor.Value, HighestFactor))
        {
            return null;
        }

        var message =
            $"The factor is {1000 * factor:N2} kg of N2O per tonne of acid, and no plant is known above "
            + $"{1000 * HighestFactor:N1}. Most likely the N2O concentration is in another unit, or reads high.";
        return TooHigh.Raise(methodology, campaign, message) with { Found = new Quantity(1000 * factor.Value, "kg/t") };
    }

    public static IEnumerable<Finding> OfProjects(Ledger ledger)
    {
        foreach (var crediting in ledger.Creditings.Where(one => HourChecks.HasEnoughHours(one.Monitoring.Run)))
        {
            // A negative factor has a finding of its own.
            if (
                crediting.Figures is { EmissionFactor: >= 0 and var own, BaselineFactor: { } baseline } figures
                && !Limit.AtLeast(100 * own, LowestPercentOfBaseline * baseline)
            )
            {
                var message =
                    $"The project's factor is {1000 * own:0.#####} kg/t against a baseline of {1000 * baseline:N2}, "
                    + $"and no catalyst leaves under {LowestPercentOfBaseline}%. "
                    + "Most likely the N2O analyser reads zero, or is in another unit.";
                yield return TooLow.Raise(ledger.Methodology, crediting.Monitoring.Run.Id, message) with
                {
                    Found = new Quantity(1000 * own, "kg/t"),
                    TonnesCo2eAtStake = Stakes.IfAny(figures.ReductionTonnesCo2e),
                };
            }
        }
    }
}
