namespace Ostwald.Contracts.Findings;

/// <summary>Something that a verifier would ask about. <see cref="Code"/> is stable; the message is not.</summary>
public sealed record Finding(string Code, Severity Severity, string Message, string Clause)
{
    /// <summary>Absent when the finding concerns the whole plant.</summary>
    public string? Campaign { get; init; }

    public IReadOnlyList<Period> Hours { get; init; } = [];

    public double? TonnesCo2eAtStake { get; init; }

    /// <summary>The QA tests behind it.</summary>
    public IReadOnlyList<string>? Tests { get; init; }
}

public enum Severity
{
    Note,
    Warning,
    Blocking,
}

/// <summary>The time from <see cref="From"/> up to, and without, <see cref="To"/>.</summary>
public sealed record Period(DateTimeOffset From, DateTimeOffset To);
