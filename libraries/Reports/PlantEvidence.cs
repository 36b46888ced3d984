using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.Results;

namespace Ostwald.Reports;

/// <summary>A file, or a stream at a version, with the hash that vouches for it.</summary>
public sealed record InputHash(string Name, string Sha256);

/// <summary>The one calculation from which a plant's workbook and reports all come.</summary>
public sealed class PlantEvidence
{
    public PlantEvidence(PlantInputs inputs, IReadOnlyList<InputHash> hashes, string? methodology = null)
    {
        Inputs = inputs;
        Hashes = hashes;
        Ledger = inputs.Calculate(methodology);
        Result = Ledger.Result();
        Tests = inputs.Quality.Judge(Ledger.Operation.Clock).Results;
    }

    public IReadOnlyList<TestResult> Tests { get; }

    public IReadOnlyList<InputHash> Hashes { get; }

    public Ledger Ledger { get; }

    public PlantResult Result { get; }

    internal PlantInputs Inputs { get; }

    internal string Name => Result.Name ?? Result.Plant;

    internal string SyntheticNote => Result.Synthetic ? " The readings are synthetic." : "";

    internal string Description =>
        $"Plant '{Result.Plant}', under {Ledger.Methodology.Title}, rules version {Result.RulesVersion}. "
        + $"Times are in {Ledger.Plant.TimeZone}.{SyntheticNote}";
}
