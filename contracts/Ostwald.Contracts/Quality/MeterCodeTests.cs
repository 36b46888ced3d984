using System.ComponentModel;
using Ostwald.Contracts.Plants;

namespace Ostwald.Contracts.Quality;

public sealed record DriftCheck : QualityTest
{
    public CheckPoint? Zero { get; init; }

    public CheckPoint? Span { get; init; }
}

public sealed record CheckPoint(double Reference, double AsFound, double? AsLeft = null);

public record LinearityTest : QualityTest
{
    public IReadOnlyList<GasLevel> Levels { get; init; } = [];
}

/// <summary>A cylinder gas audit, whose procedure and limit are the linearity test's.</summary>
public sealed record GasAudit : LinearityTest;

public sealed record GasLevel(IReadOnlyList<Injection> Injections);

public sealed record Injection(double Reference, double Measured);

/// <summary>A relative accuracy test audit.</summary>
public sealed record Rata : QualityTest
{
    public IReadOnlyList<RataRun> Runs { get; init; } = [];
}

public sealed record RataRun(double Reference, double Measured, bool Used = true, double? Minutes = null);

public sealed record StratificationTest : QualityTest
{
    public IReadOnlyList<double> Points { get; init; } = [];

    [Description("The first point, measured again after the traverse.")]
    public double? RepeatOfFirstPoint { get; init; }
}

/// <summary>The 168-hour operational test, which ends at the test's time.</summary>
public sealed record OperationalTest : QualityTest
{
    public required PlantTime Start { get; init; }

    public IReadOnlyList<Interruption> Interruptions { get; init; } = [];
}

public sealed record Interruption(PlantTime From, PlantTime To, InterruptionCause Cause);

public enum InterruptionCause
{
    ProcessShutdown,
    AnalyserFailure,
}
