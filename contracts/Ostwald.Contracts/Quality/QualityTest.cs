using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;

namespace Ostwald.Contracts.Quality;

/// <summary>The content of <c>qa.json</c>.</summary>
public sealed record QualityFile
{
    [Description(
        "The full scale, in the unit of the tests' values, "
            + "for a test of N2O when neither it nor its analyser states one."
    )]
    public double? FullScale { get; init; }

    public IReadOnlyList<Analyser> Analysers { get; init; } = [];

    public IReadOnlyList<QualityTest> Tests { get; init; } = [];
}

[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(StatedCalibration), "calibration")]
[JsonDerivedType(typeof(DriftCheck), "drift")]
[JsonDerivedType(typeof(LinearityTest), "linearity")]
[JsonDerivedType(typeof(GasAudit), "gasAudit")]
[JsonDerivedType(typeof(Rata), "rata")]
[JsonDerivedType(typeof(StratificationTest), "stratification")]
[JsonDerivedType(typeof(OperationalTest), "operational")]
[JsonDerivedType(typeof(Qal2Test), "qal2")]
[JsonDerivedType(typeof(SurveillanceTest), "ast")]
[JsonDerivedType(typeof(Qal3Check), "qal3")]
[JsonDerivedType(typeof(UncertaintyTest), "uncertainty")]
public abstract record QualityTest
{
    [Description("Names the test in results and corrections. The default is made of its type, channel and time.")]
    public string? Id { get; init; }

    public required PlantTime Time { get; init; }

    [Description("The default is the named analyser's channel, or n2o.")]
    public Channel? Channel { get; init; }

    [Description("The default is the analyser that served the channel at the time.")]
    public string? Analyser { get; init; }

    public double? FullScale { get; init; }

    public string? Laboratory { get; init; }

    [Description("The plant's or the laboratory's own figures. They are kept, and enter no calculation.")]
    public JsonElement? Reported { get; init; }

    [Description("A CSV or xlsx file beside this one with the runs, pairs, injections, points or daily checks.")]
    public string? DataFile { get; init; }

    [Description("The laboratory's report: a file beside this one, which 'ostwald load' attaches.")]
    public string? ReportFile { get; init; }
}

/// <summary>A calibration function as a laboratory states it: slope × mean + intercept, in internal units.</summary>
public sealed record StatedCalibration : QualityTest
{
    public required double Slope { get; init; }

    public double Intercept { get; init; }
}

public sealed record Analyser
{
    public required string Id { get; init; }

    [Description("n2o (the default) or flow; backupN2o or backupFlow for a backup analyser.")]
    public Channel Channel { get; init; }

    public string? Model { get; init; }

    public string? SerialNumber { get; init; }

    [Description("From this time it replaces the channel's previous analyser.")]
    public required PlantTime Installed { get; init; }

    [Description("The top of its range, in the unit of its tests' values.")]
    public double? FullScale { get; init; }

    [Description("The unit of 'fullScale'. The default is mg/Nm3 or Nm3/h.")]
    public string? Unit { get; init; }

    public AnalyserDesign? Design { get; init; }

    public Qal1Certificate? Qal1 { get; init; }

    [Description("Days between QAL3 checks, as its QAL1 certificate allows. The default is 7.")]
    public int? Qal3IntervalDays { get; init; }

    [Description("When it was certified, if the certification tests are not recorded here.")]
    public PlantTime? Certified { get; init; }
}

/// <summary>The maker's figures, as percentages of span. Temperature drifts are per 10 °C.</summary>
public sealed record AnalyserDesign(
    double? DetectionLimitPercent = null,
    double? InterferencePercent = null,
    double? ResponseTimeSeconds = null,
    double? ZeroTemperatureDriftPercent = null,
    double? SpanTemperatureDriftPercent = null
);

public sealed record Qal1Certificate(
    string Certificate,
    string Issuer,
    DateOnly? Issued = null,
    DateOnly? ValidUntil = null
);
