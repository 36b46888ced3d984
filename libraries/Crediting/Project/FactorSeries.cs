namespace Ostwald.Crediting.Project;

/// <summary>EF_p, with the steps to it. <see cref="Number"/> is 0 for a campaign that ended before crediting began.</summary>
public sealed record AppliedFactor(int Number, double? Minimum, double Raised, double? MovingAverage)
{
    public double Value => Math.Max(Raised, MovingAverage ?? Raised);
}

/// <summary>AM0034, Minimum project emission factor, and equations 8 and 9. One instance takes a plant's project campaigns in time order.</summary>
public sealed class FactorSeries(bool usesMovingAverage)
{
    private const int CampaignsBeforeMinimum = 10;

    private readonly List<double> raisedFactors = [];

    public AppliedFactor Next(double factor, bool endsBeforeCrediting)
    {
        if (endsBeforeCrediting)
        {
            return new AppliedFactor(0, null, factor, null);
        }

        double? minimum =
            raisedFactors.Count >= CampaignsBeforeMinimum ? raisedFactors.Take(CampaignsBeforeMinimum).Min() : null;
        raisedFactors.Add(Math.Max(factor, minimum ?? factor));
        return new AppliedFactor(
            raisedFactors.Count,
            minimum,
            raisedFactors[^1],
            usesMovingAverage ? raisedFactors.Average() : null
        );
    }
}
