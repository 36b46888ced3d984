namespace Ostwald.Contracts.Findings;

/// <summary>Something that a verifier would ask about. <see cref="Code"/> is stable; the message is not.</summary>
public sealed record Finding(string Code, Severity Severity, string Message, string Clause)
{
    /// <summary>Absent when the finding concerns the whole plant, or several campaigns alike.</summary>
    public string? Campaign { get; init; }

    /// <summary>Every campaign that it concerns, when <see cref="Campaign"/> alone does not say.</summary>
    public IReadOnlyList<string>? Campaigns { get; init; }

    /// <summary>What to do about it. Absent under version 1 of the rules.</summary>
    public string? Remedy { get; init; }

    /// <summary>The value that a cross-check found. If it concerns several campaigns, this is the first's.</summary>
    public Quantity? Found { get; init; }

    /// <summary>The codes of findings that follow from the same cause, and are not listed apart.</summary>
    public IReadOnlyList<string>? Explains { get; init; }

    public IReadOnlyList<Period> Hours { get; init; } = [];

    public double? TonnesCo2eAtStake { get; init; }

    /// <summary>The QA tests behind it.</summary>
    public IReadOnlyList<string>? Tests { get; init; }

    public bool IsOfWholePlant() => Campaign is null && Campaigns is null;

    /// <summary>Whether it names this campaign. A finding of the whole plant names none.</summary>
    public bool Names(string campaign) => Campaign == campaign || Campaigns?.Contains(campaign) == true;
}

public sealed record Quantity(double Value, string Unit);

public enum Severity
{
    Note,
    Warning,
    Blocking,
}

/// <summary>The time from <see cref="From"/> up to, and without, <see cref="To"/>.</summary>
public sealed record Period(DateTimeOffset From, DateTimeOffset To)
{
    public bool Holds(DateTimeOffset time) => time >= From && time < To;

    public bool Overlaps(Period other) => From < other.To && other.From < To;
}
