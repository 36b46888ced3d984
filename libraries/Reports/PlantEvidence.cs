using Ostwald.Audit.History;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting;
using Ostwald.Crediting.Results;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Reports;

/// <summary>A file, or a stream at a version, with the hash that vouches for it.</summary>
public sealed record InputHash(string Name, string Sha256)
{
    public static List<InputHash> Of(IEnumerable<Position> positions) =>
        [
            .. positions
                .Where(position => position.Version > 0)
                .Select(position => new InputHash($"{position}", position.Hash)),
        ];
}

/// <summary>The one calculation from which a plant's workbook and reports all come.</summary>
public sealed class PlantEvidence
{
    public PlantEvidence(PlantInputs inputs, IReadOnlyList<InputHash> hashes, string? methodology = null)
        : this(inputs, hashes, inputs.Calculate(methodology)) { }

    private PlantEvidence(PlantInputs inputs, IReadOnlyList<InputHash> hashes, Ledger ledger)
    {
        Inputs = inputs;
        Hashes = hashes;
        Ledger = ledger;
        Result = Ledger.Result();
        Tests = inputs.Quality.Judge(Ledger.Operation.Clock).Results;
    }

    /// <summary>When the report is written.</summary>
    public DateTimeOffset? Now { get; init; }

    /// <summary>The plant's, superseded ones included. A folder has none.</summary>
    public IReadOnlyList<SignedStatement> Statements { get; init; } = [];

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

    /// <summary>What a recorded result rests on, under the version of the rules that made it.</summary>
    public static PlantEvidence Of(
        PlantHistory history,
        RecordedResult recorded,
        DateTimeOffset now,
        IReadOnlyList<SignedStatement> statements
    )
    {
        var inputs = history.InputsAt(recorded.Inputs) ?? throw history.NoResultYet();
        var rules = RulesCatalogue.Released.Select(inputs.Plant.Methodology, recorded.Result.RulesVersion);
        var hashes = InputHash.Of(StreamKinds.Entered.Select(recorded.Inputs.Of));
        return new PlantEvidence(inputs, hashes, inputs.Calculate(rules)) { Now = now, Statements = statements };
    }

    /// <summary>Whether a statement stands, and vouches for these very figures.</summary>
    internal bool Supports(SignedStatement signed) =>
        signed is { Status: StatementStatus.Verified, Statement.RevocationReason: null }
        && new PresentPlant(Result, Ledger).Matches(signed.Statement);
}
