using System.ComponentModel;

namespace Ostwald.Contracts.Plants;

/// <summary>What a monitoring report says of the project. None of it changes a figure.</summary>
public sealed record ProjectDetails
{
    public string? Title { get; init; }

    [Description("The programme, and the number under which it registered the project.")]
    public string? Reference { get; init; }

    public IReadOnlyList<Participant> Participants { get; init; } = [];

    public Site? Site { get; init; }

    [Description("The reductions that the project's design document expects.")]
    public ExAnteReductions? ExAnte { get; init; }

    [Description("Instruments other than the analysers in qa.json, such as the acid meter and the thermocouples.")]
    public IReadOnlyList<Instrument> Instruments { get; init; } = [];
}

public sealed record Participant(string Name, string? Role = null);

public sealed record Site
{
    public string? Name { get; init; }

    public string? Address { get; init; }

    [Description("Degrees north.")]
    public double? Latitude { get; init; }

    [Description("Degrees east.")]
    public double? Longitude { get; init; }
}

public sealed record ExAnteReductions
{
    [Description("t CO2e in each calendar year's part of the crediting period, such as {\"2009\": 358635}.")]
    public required IReadOnlyDictionary<int, double> TonnesCo2eByYear { get; init; }

    public string? Source { get; init; }
}

public sealed record Instrument
{
    [Description("What it measures.")]
    public required string Measures { get; init; }

    public string? Model { get; init; }

    public string? SerialNumber { get; init; }

    public DateOnly? Calibrated { get; init; }

    [Description("The last day on which that calibration is valid.")]
    public DateOnly? ValidUntil { get; init; }
}
