using System.ComponentModel;
using Ostwald.Contracts.Plants;

namespace Ostwald.Contracts.Quality;

/// <summary>A test against a reference method measured in parallel.</summary>
public abstract record ParallelTest : QualityTest
{
    [Description("'measured' is the analyser's signal before any calibration function.")]
    public IReadOnlyList<ParallelPair> Pairs { get; init; } = [];

    [Description("The emission limit value, in the unit of the pairs.")]
    public required double LimitValue { get; init; }

    [Description("p: the permitted uncertainty as a share of the limit value. The default is 20.")]
    public double PermittedUncertaintyPercent { get; init; } = 20;

    [Description("The unit of the pairs. The default is mg/Nm3 or Nm3/h.")]
    public string? Unit { get; init; }

    [Description("If this test was late: the error by which the overdue hours are corrected against the project.")]
    public double? ErrorPercent { get; init; }
}

public sealed record ParallelPair(double Reference, double Measured, PlantTime? Time = null);

public sealed record Qal2Test : ParallelTest
{
    [Description("The analyser's signal at zero.")]
    public double ZeroOffset { get; init; }
}

/// <summary>The annual surveillance test.</summary>
public sealed record SurveillanceTest : ParallelTest
{
    [Description("The function under test, in the unit of the pairs. The default is the one in force.")]
    public Line? Function { get; init; }
}

public sealed record Line(double Slope, double Intercept = 0);

/// <summary>One point on the QAL3 control charts.</summary>
public sealed record Qal3Check : QualityTest
{
    public CheckPoint? Zero { get; init; }

    public CheckPoint? Span { get; init; }

    [Description("s_AMS at zero.")]
    public required double ZeroStandardDeviation { get; init; }

    [Description("s_AMS at span.")]
    public required double SpanStandardDeviation { get; init; }
}

public sealed record UncertaintyTest : QualityTest
{
    public required UncertaintyBudget Budget { get; init; }
}
