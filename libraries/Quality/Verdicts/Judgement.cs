using MathNet.Numerics.Distributions;
using Ostwald.Contracts.Quality;
using Ostwald.Plants.Numbers;

namespace Ostwald.Quality.Verdicts;

/// <summary>The criteria by which a test is judged, and the verdict that follows from them.</summary>
public static class Judgement
{
    /// <summary>A divisor must be above this. Anything less is zero but for rounding.</summary>
    internal const double NearZero = 1e-12;

    public static Criterion AtMost(string name, double value, double limit) =>
        new(name, value, limit, Limit.AtMost(value, limit));

    public static Criterion AtLeast(string name, double value, double limit) =>
        new(name, value, limit, Limit.AtLeast(value, limit));

    /// <summary>A test passes if it meets every criterion. With none it has no verdict.</summary>
    public static TestResult JudgedBy(this TestResult result, params IReadOnlyList<Criterion> criteria) =>
        result with
        {
            Criteria = criteria,
            Verdict = VerdictOn(criteria),
        };

    public static TestResult RemarkIf(this TestResult result, bool applies, string remark) =>
        applies ? result with { Remarks = [.. result.Remarks, remark] } : result;

    public static double StudentQuantile(double probability, int degreesOfFreedom) =>
        StudentT.InvCDF(0, 1, degreesOfFreedom, probability);

    private static Verdict? VerdictOn(IReadOnlyList<Criterion> criteria)
    {
        if (criteria.Count == 0)
        {
            return null;
        }

        return criteria.All(criterion => criterion.Met) ? Verdict.Pass : Verdict.Fail;
    }
}
