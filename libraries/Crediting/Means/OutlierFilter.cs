using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Means;

/// <summary>
/// AM0034, Baseline emissions, step 2: one pass, keeping what lies within 1.96 sample standard deviations of the mean.
/// </summary>
public sealed record OutlierFilter(double Mean, double StandardDeviation)
{
    private const double Deviations = 1.96;

    public double Low => Mean - (Deviations * StandardDeviation);

    public double High => Mean + (Deviations * StandardDeviation);

    public static OutlierFilter Over(IReadOnlyCollection<double> sample) =>
        new(sample.Average(), Sample.StandardDeviation(sample));

    public bool Keeps(double value) => Limit.Within(value, Low, High);
}
