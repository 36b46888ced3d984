using Ostwald.Contracts.Results;

namespace Ostwald.Crediting.Annual;

/// <summary>A year's N2O, with the hours that it is added up from.</summary>
public sealed record MonitoredYear(AnnualResult Result, IReadOnlyList<YearHour> Hours);

/// <summary>A concentration or flow that is null is substituted.</summary>
/// <param name="AcidTonnes">Null for an hour with no production figure, or one that is no campaign's operating
/// hour.</param>
public sealed record YearHour(
    DateTimeOffset Start,
    double? MgPerNm3,
    double? Nm3PerHour,
    double? AcidTonnes,
    double? AmmoniaTonnes
);
