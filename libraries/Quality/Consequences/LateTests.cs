using Ostwald.Contracts.Quality;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Consequences;

/// <summary>When a QAL2 or an AST fell due, and the test that answered it, if any has.</summary>
public sealed record Deadline(string Type, DateTimeOffset Due, TestResult? Done)
{
    public bool WasMissed => Done is null || Done.Time > Due;

    public double? ErrorPercent => (Done?.Test as ParallelTest)?.ErrorPercent is { } error ? Math.Abs(error) : null;
}

/// <summary>A QAL2 is due every three years and an AST every year. A stated function stands for the QAL2 that it came from.</summary>
public static class LateTests
{
    public static IEnumerable<Deadline> Deadlines(AnalyserTests analyser)
    {
        var calibrations = analyser.Results.Where(result => CalibrationFunctions.YieldOf(result) is not null).ToList();
        var checks = analyser
            .Results.Where(result => result is SurveillanceResult || calibrations.Contains(result))
            .ToList();
        return Chain("qal2", calibrations, years: 3)
            .Concat(Chain("ast", checks, years: 1))
            .Where(deadline => !(deadline.Due >= analyser.Tenure.To));
    }

    public static IEnumerable<LateCorrection> Corrections(AnalyserTests analyser) =>
        from deadline in Deadlines(analyser)
        where deadline is { WasMissed: true, ErrorPercent: not null }
        select new LateCorrection(
            analyser.Tenure.Channel,
            deadline.Due,
            deadline.Done!.Time,
            deadline.Done.Id,
            deadline.ErrorPercent!.Value
        );

    private static IEnumerable<Deadline> Chain(string type, List<TestResult> tests, int years) =>
        tests.Select(
            (test, index) => new Deadline(type, test.Time.AddYears(years), tests.ElementAtOrDefault(index + 1))
        );
}
