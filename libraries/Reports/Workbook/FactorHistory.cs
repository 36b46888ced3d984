using Ostwald.Plants.Methodologies;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>
/// The minimum factor and the moving average. One instance takes the project campaigns in time order, and each sheet
/// refers to the one before.
/// </summary>
internal sealed class FactorHistory
{
    private const int CampaignsBeforeMinimum = 10;

    private SoFar? earlier;

    /// <summary>EF_p. A campaign whose factor is undefined is skipped.</summary>
    public Term Next(CampaignSheet page, Term factor)
    {
        var count = earlier is null ? Count(factor) : earlier.Number + Count(factor);
        var number = page.Figure("n, campaigns with a factor so far", count, Look.Whole, "", Topic.MinimumFactor);
        var raised = page.Factor("EF_n, from the 11th raised to EF_min", Raised(factor, number), Topic.MinimumFactor);
        var lowest = page.Factor("EF_min, the lowest of the first ten", Lowest(raised, number), Topic.MinimumFactor);
        if (!page.Methodology.MovingAverage)
        {
            earlier = new SoFar(number, Sum: 0, lowest);
            return page.Factor("EF_p, the factor applied", raised, Topic.MovingAverage);
        }

        var total = earlier is null ? Sum(raised) : Sum(earlier.Sum, raised);
        var sum = page.Factor("Sum of the factors so far", total, Topic.MovingAverage);
        earlier = new SoFar(number, sum, lowest);

        var mean = If(IsNumber(raised), sum / number, Undefined);
        var average = page.Factor("EF_ma, the moving average", mean, Topic.MovingAverage);
        var higher = If(IsNumber(raised), Max(raised, average), Undefined);
        return page.Factor("EF_p = max(EF_n, EF_ma), the factor applied", higher, Topic.MovingAverage);
    }

    private Term Raised(Term factor, Term number)
    {
        if (earlier is null)
        {
            return factor;
        }

        var minimumApplies = And(IsNumber(factor), number > CampaignsBeforeMinimum);
        return If(minimumApplies, Max(factor, earlier.Lowest), factor);
    }

    private Term Lowest(Term factor, Term number)
    {
        if (earlier is null)
        {
            return factor;
        }

        var isAmongFirst = And(IsNumber(factor), number <= CampaignsBeforeMinimum);
        return If(isAmongFirst, Min(factor, earlier.Lowest), earlier.Lowest);
    }

    /// <summary>The cells of the previous campaign's sheet.</summary>
    private sealed record SoFar(Term Number, Term Sum, Term Lowest);
}
