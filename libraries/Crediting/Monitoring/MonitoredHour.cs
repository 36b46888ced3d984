using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Monitoring;

/// <summary>An operating hour of a baseline or project campaign, as the rules see it.</summary>
/// <param name="IsInside">Whether the plant ran inside its permitted operating envelope.</param>
public sealed record MonitoredHour(OperatingHour Operating, StackValue Concentration, StackValue Flow, bool IsInside)
{
    public DateTimeOffset Start => Operating.Start;

    public double AcidTonnes => Operating.AcidTonnes;

    /// <summary>An hour that lacks either value is downtime.</summary>
    public bool IsMeasured => Concentration.Value is not null && Flow.Value is not null;

    /// <summary>For a measured hour only.</summary>
    public double MgPerNm3 => Concentration.Value!.Value;

    /// <summary>For a measured hour only.</summary>
    public double Nm3PerHour => Flow.Value!.Value;

    public double MeasuredN2oTonnes => IsMeasured ? Gas.N2oTonnes(MgPerNm3, Nm3PerHour) : 0;

    /// <summary>The mass that stands in for a downtime hour.</summary>
    public Substitute? Substitute { get; init; }

    /// <summary>Why Alberta's rule gives this downtime hour no substitute.</summary>
    public string? Unsubstituted { get; init; }

    /// <summary>The hour's N2O with these in place of the values that it lacks. A measured value is kept.</summary>
    public double N2oTonnesFilledWith(double mgPerNm3, double nm3PerHour) =>
        Gas.N2oTonnes(Concentration.Value ?? mgPerNm3, Flow.Value ?? nm3PerHour);
}

/// <summary>A concentration or flow, with the channel that it came from and what quality tests did to it.</summary>
/// <param name="Exceeded">The main analyser's range, if its mean is missing for lying above that.</param>
public readonly record struct StackValue(
    double? Value,
    Channel Source,
    OutOfControlPeriod? VoidedBy = null,
    LateCorrection? CorrectedBy = null,
    AnalyserRange? Exceeded = null
);

/// <param name="Basis">Where the mass comes from, in words.</param>
public sealed record Substitute(double N2oTonnes, string Basis);
