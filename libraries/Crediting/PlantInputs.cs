using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Annual;
using Ostwald.Envelopes;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Quality.Consequences;
using Ostwald.Quality.Record;

namespace Ostwald.Crediting;

/// <summary>All that people enter for a plant. From here the services' rules run in one process, in the order in which the services run them.</summary>
public sealed record PlantInputs(Plant Plant, PlantReadings Readings, QualityRecord Quality)
{
    /// <summary>Under the plant's own methodology, unless another is named.</summary>
    public Ledger Calculate(string? methodology = null) =>
        Calculate(Methodology.Named(methodology ?? Plant.Methodology));

    public Ledger Calculate(Methodology methodology)
    {
        var quality = new QualityAssessor(Plant, methodology, Readings, Quality);
        var conditions = Task.Run(() => EnvelopeAssessor.Assess(quality.Operation));
        return new Ledger(quality.Operation, quality.Assess(), conditions.GetAwaiter().GetResult());
    }

    public AnnualResult Annual(int year) => AnnualEmissions.Of(Plant, Readings, Assessor().Assess(), year);

    public QualitySchedule Schedule(DateTimeOffset asOf) => Assessor().Schedule(asOf);

    private QualityAssessor Assessor() => new(Plant, Methodology.Named(Plant.Methodology), Readings, Quality);
}
