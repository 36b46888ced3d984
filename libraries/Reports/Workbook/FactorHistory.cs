using Ostwald.Plants.Methodologies;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>The minimum factor and the moving average. One instance takes the project campaigns in time order, and each sheet refers to the one before.</summary>
internal sealed class FactorHistory
{
    private const int CampaignsBeforeMinimum = 10;

    private (Term Number, Term Sum, Term Lowest)? earlier;

    /// <summary>EF_p. A campaign whose factor is undefined is skipped.</summary>
    public Term Next(CampaignSheet page, Term factor)
    {
        var number = page.Figure(
            "n, campaigns with a factor so far",
            earlier is null ? Count(factor) : earlier.Value.Number + Count(factor),
            Look.Whole,
            "",
            Topic.MinimumFactor
        );
        var raised = page.Factor(
            "EF_n, from the 11th raised to EF_min",
            earlier is null
                ? factor
                : If(And(IsNumber(factor), number > CampaignsBeforeMinimum), Max(factor, earlier.Value.Lowest), factor),
            Topic.MinimumFactor
        );
        var lowest = page.Factor(
            "EF_min, the lowest of the first ten",
            earlier is null
                ? raised
                : If(
                    And(IsNumber(raised), number <= CampaignsBeforeMinimum),
                    Min(raised, earlier.Value.Lowest),
                    earlier.Value.Lowest
                ),
            Topic.MinimumFactor
        );
        if (!page.Methodology.MovingAverage)
        {
            earlier = (number, 0, lowest);
            return page.Factor("EF_p, the factor applied", raised, Topic.MovingAverage);
        }

        var sum = page.Factor(
            "Sum of the factors so far",
            earlier is null ? Sum(raised) : Sum(earlier.Value.Sum, raised),
            Topic.MovingAverage
        );
        var average = page.Factor(
            "EF_ma, the moving average",
            If(IsNumber(raised), sum / number, Undefined),
            Topic.MovingAverage
        );
        earlier = (number, sum, lowest);
        return page.Factor(
            "EF_p = max(EF_n, EF_ma), the factor applied",
            If(IsNumber(raised), Max(raised, average), Undefined),
            Topic.MovingAverage
        );
    }
}
