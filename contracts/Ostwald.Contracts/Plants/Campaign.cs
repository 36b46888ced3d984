using System.ComponentModel;

namespace Ostwald.Contracts.Plants;

/// <summary>The life of one set of gauzes.</summary>
public sealed record Campaign
{
    public required string Id { get; init; }

    public required CampaignKind Kind { get; init; }

    [Description("The campaign holds the hours that start at or after this time.")]
    public required PlantTime Start { get; init; }

    [Description("The campaign holds the hours that start before this time. Leave it out while the campaign runs.")]
    public PlantTime? End { get; init; }

    [Description(
        "An open campaign runs to its latest reading, and its figures are provisional. "
            + "One without an end, or with an end still to come, is open anyway."
    )]
    public bool Open { get; init; }

    public Gauze? Gauze { get; init; }

    [Description("Leaves a historic campaign out of the envelope. It needs an approved deviation.")]
    public bool Abnormal { get; init; }

    [Description("Makes a baseline that was not representative invalid, so that its repeat takes over.")]
    public bool Rejected { get; init; }

    [Description("The campaign began with fresh N2O catalyst. It changes no figure, only the catalyst's age.")]
    public bool? NewCatalyst { get; init; }
}

public sealed record CampaignEnd(PlantTime End);

public enum CampaignKind
{
    Historic,
    Baseline,
    Project,
}

public sealed record Gauze
{
    public string? Supplier { get; init; }

    [Description("Percent by metal, such as {\"Pt\": 90, \"Rh\": 10}.")]
    public IReadOnlyDictionary<string, double>? Composition { get; init; }

    [Description("Why a baseline's composition differs from the historic ones. A verifier must accept it.")]
    public string? Justification { get; init; }
}
