using MathNet.Numerics.Distributions;
using Ostwald.Contracts.Quality;
using Ostwald.Plants.Numbers;

namespace Ostwald.Quality.Verdicts;

public static class Judgement
{
    public static Criterion AtMost(string name, double value, double limit) =>
        new(name, value, limit, Limit.AtMost(value, limit));

    public static Criterion AtLeast(string name, double value, double limit) =>
        new(name, value, limit, Limit.AtLeast(value, limit));

    /// <summary>A test passes if it meets every criterion. With none it has no verdict.</summary>
    public static TestResult By(this TestResult result, params IReadOnlyList<Criterion> criteria) =>
        result with
        {
            Criteria = criteria,
            Verdict =
                criteria.Count == 0 ? null
                : criteria.All(criterion => criterion.Met) ? Verdict.Pass
                : Verdict.Fail,
        };

    public static TestResult Remark(this TestResult result, bool applies, string remark) =>
        applies ? result with { Remarks = [.. result.Remarks, remark] } : result;

    public static double StudentQuantile(double probability, int degreesOfFreedom) =>
        StudentT.InvCDF(0, 1, degreesOfFreedom, probability);

    /// <summary>EN 14181's k_v: the root of χ²'s median over its degrees of freedom.</summary>
    public static double Kv(int pairs) => Math.Sqrt(ChiSquared.InvCDF(pairs - 1, 0.5) / (pairs - 1));
}
