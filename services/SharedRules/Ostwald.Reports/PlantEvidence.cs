using Ostwald.Calculation;
using Ostwald.CampaignLedger.Rules;
using Ostwald.CampaignLedger.Rules.Results;
using Ostwald.Contracts.Results;

namespace Ostwald.Reports;

/// <summary>A file, or a stream at a version, with the hash that vouches for it.</summary>
public sealed record InputHash(string Name, string Sha256);

/// <summary>The one calculation from which a plant's workbook and reports all come.</summary>
public sealed class PlantEvidence
{
    public PlantEvidence(PlantInputs inputs, IReadOnlyList<InputHash> hashes, string? methodology = null)
    {
        (Inputs, Hashes, Ledger) = (inputs, hashes, inputs.Calculate(methodology));
        Result = Ledger.Result();
    }

    public PlantInputs Inputs { get; }

    public IReadOnlyList<InputHash> Hashes { get; }

    public Ledger Ledger { get; }

    public PlantResult Result { get; }

    internal string Description => $"Plant {Result.Plant}, under {Ledger.Methodology.Title}, rules version {Result.RulesVersion}.{(Result.Synthetic ? " The readings are synthetic." : "")}";
}
