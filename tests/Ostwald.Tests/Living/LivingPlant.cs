using Ostwald.Contracts.Json;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting;
using Ostwald.Crediting.Record;
using Ostwald.Crediting.Results;
using Ostwald.Crediting.Watching;
using Ostwald.Events.Keeping;
using Ostwald.Plants.Hours;
using Ostwald.Quality.Record;

namespace Ostwald.Tests.Living;

/// <summary>
/// A plant as the ledger has it from one change to the next: its hours in a snapshot's pages, the steps that the last
/// calculation kept, and its last recorded result.
/// </summary>
internal sealed class LivingPlant(PlantInputs inputs)
{
    private IReadOnlyDictionary<string, MemoEntry> steps = new Dictionary<string, MemoEntry>();
    private Position recordedAt = Position.Start("result/test");
    private long plantVersion = 1;
    private long readingsVersion = 1;

    public PlantInputs Inputs { get; private set; } = inputs;

    public MemoryPages Pages { get; } = new();

    public PlantResult? Recorded { get; private set; }

    public long ResultsRecorded => recordedAt.Version;

    /// <summary>How many steps the last calculation could not take from the one before.</summary>
    public int StepsDone { get; private set; }

    public void Change(ReadingsChange change)
    {
        Inputs = Inputs with { Readings = Inputs.Readings.Apply(change) };
        readingsVersion++;
    }

    public void Change(Plant plant)
    {
        Inputs = Inputs with { Plant = plant };
        plantVersion++;
    }

    public void Change(Campaign campaign)
    {
        var others = Inputs.Plant.Campaigns.Where(other => other.Id != campaign.Id);
        Change(Inputs.Plant with { Campaigns = [.. others, campaign] });
    }

    public void Change(QualityRecord quality) => Inputs = Inputs with { Quality = quality };

    /// <summary>Leaves only what was stored as bytes.</summary>
    public void Restart()
    {
        var snapshot = ReadingsSnapshot.Format.Write(Inputs.Readings, Pages);
        Inputs = Inputs with { Readings = ReadingsSnapshot.Format.Read(snapshot, Pages) };
        steps = steps.ToDictionary(step => step.Key, step => new MemoEntry(step.Value.Json));
        Recorded = Recorded is null ? null : OstwaldJson.Read<PlantResult>(OstwaldJson.Write(Recorded));
    }

    /// <summary>
    /// Calculates from the kept steps, and gives the result as a reader of the read model would have it.
    /// </summary>
    public PlantResult Serve()
    {
        var memo = new Memo(steps);
        var quality = Inputs.Assessor(memo);
        var ledger = PlantInputs.Calculate(quality);
        var present = ledger.Result() with { Inputs = Positions() };
        var watch = PlantWatching.Of(ledger, quality, ledger.Result().Findings);
        StepsDone = memo.Used.Keys.Count(key => !steps.ContainsKey(key));
        steps = memo.Used;

        if (Recording.ChangesWhatIsSettled(Recorded, present))
        {
            Recorded = ResultStream.Stream.Evolve(Recorded, ResultStream.Next(Recorded, present));
            recordedAt = recordedAt with { Version = recordedAt.Version + 1 };
        }

        var message = OstwaldJson.Write(PresentFigures.Between(Recorded!, recordedAt, present, watch));
        var served = PresentFigures.Of(Recorded, recordedAt, OstwaldJson.Read<FiguresPublished>(message));
        return served! with { Inputs = null };
    }

    private Position[] Positions() =>
        [
            new("plant/test", plantVersion, ""),
            new("readings/test", readingsVersion, ""),
            Position.Start("quality/test"),
        ];
}
