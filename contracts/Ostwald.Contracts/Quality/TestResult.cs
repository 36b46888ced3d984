using System.Text.Json.Serialization;
using Ostwald.Contracts.Readings;

namespace Ostwald.Contracts.Quality;

/// <summary>A test's statistics, limits and verdict.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(CalibrationResult), "calibration")]
[JsonDerivedType(typeof(DriftResult), "drift")]
[JsonDerivedType(typeof(LinearityResult), "linearity")]
[JsonDerivedType(typeof(GasAuditResult), "gasAudit")]
[JsonDerivedType(typeof(RataResult), "rata")]
[JsonDerivedType(typeof(StratificationResult), "stratification")]
[JsonDerivedType(typeof(OperationalResult), "operational")]
[JsonDerivedType(typeof(Qal2Result), "qal2")]
[JsonDerivedType(typeof(SurveillanceResult), "ast")]
[JsonDerivedType(typeof(Qal3Result), "qal3")]
[JsonDerivedType(typeof(BudgetResult), "uncertainty")]
public abstract record TestResult
{
    [JsonPropertyOrder(-1)]
    public string Id { get; init; } = "";

    [JsonPropertyOrder(-1)]
    public DateTimeOffset Time { get; init; }

    [JsonPropertyOrder(-1)]
    public Channel Channel { get; init; }

    [JsonPropertyOrder(-1)]
    public string? Analyser { get; init; }

    [JsonPropertyOrder(-1)]
    public double? FullScale { get; init; }

    /// <summary>Null when there is nothing to judge, or no full scale to judge by.</summary>
    [JsonPropertyOrder(-1), JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public Verdict? Verdict { get; init; }

    public IReadOnlyList<Criterion> Criteria { get; init; } = [];

    public IReadOnlyList<string> Remarks { get; init; } = [];

    /// <summary>The raw data.</summary>
    public QualityTest? Test { get; init; }
}

public enum Verdict
{
    Pass,
    Fail,
}

public sealed record Criterion(string Name, double Value, double Limit, bool Met);

public sealed record CalibrationResult(double Slope, double Intercept) : TestResult;

public sealed record DriftResult(DriftError? Zero, DriftError? Span, DriftState? State) : TestResult;

public sealed record DriftError(double Difference, double? ErrorPercent, double? AsLeftErrorPercent);

/// <summary>Within the tolerance, over it, over twice, and over four times.</summary>
public enum DriftState
{
    WithinTolerance,
    NeedsAdjustment,
    NeedsCorrectiveAction,
    OutOfControl,
}

public record LinearityResult(IReadOnlyList<LevelResult> Levels) : TestResult;

public sealed record GasAuditResult(IReadOnlyList<LevelResult> Levels) : LinearityResult(Levels);

public sealed record LevelResult(
    double MeanReference,
    double MeanMeasured,
    double? ErrorPercentOfReference,
    double? ErrorPercentOfFullScale
);

public sealed record RataResult(
    double MeanReference,
    double MeanMeasured,
    double MeanDifference,
    double StandardDeviation,
    double T,
    double ConfidenceCoefficient,
    double? RelativeAccuracyPercent,
    bool BiasPresent,
    IReadOnlyList<RunResult> Runs
) : TestResult;

/// <summary><see cref="Outlier"/> is Grubbs' judgement of a rejected run.</summary>
public sealed record RunResult(double Reference, double Measured, double Difference, bool Used, bool? Outlier);

public sealed record StratificationResult(double Mean, IReadOnlyList<double> DeviationsPercent) : TestResult;

public sealed record OperationalResult(double Hours) : TestResult;

/// <summary>In the unit of the pairs.</summary>
public sealed record Qal2Result(
    Qal2Method Method,
    double Slope,
    double Intercept,
    double ValidUpTo,
    double StandardDeviation,
    double Sigma0,
    double Kv
) : TestResult;

public enum Qal2Method
{
    LeastSquares,
    ThroughZeroOffset,
}

public sealed record SurveillanceResult(
    Line Function,
    double MeanDifference,
    double StandardDeviation,
    double Sigma0,
    double Kv,
    double T
) : TestResult;

public sealed record Qal3Result(ChartPoint? Zero, ChartPoint? Span) : TestResult;

/// <summary>The difference from the reference, and the CUSUM sums after it.</summary>
public sealed record ChartPoint(double Difference, double DriftUpSum, double DriftDownSum, double PrecisionSum);

public sealed record BudgetResult(UncertaintyResult Uncertainty) : TestResult;

public sealed record TestResults(IReadOnlyList<TestResult> Tests);
