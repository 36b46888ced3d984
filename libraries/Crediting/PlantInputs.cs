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

/// <summary>
/// All that people enter for a plant. From here every service's rules run in one process, in the services' order:
/// quality, then the envelope, then crediting.
/// </summary>
public sealed record PlantInputs(Plant Plant, PlantReadings Readings, QualityRecord Quality)
{
    /// <summary>Under the plant's own methodology, unless another is named.</summary>
    public Ledger Calculate(string? methodology = null) =>
        Calculate(Methodology.Named(methodology ?? Plant.Methodology));

    public Ledger Calculate(Methodology methodology)
    {
        var assessor = new QualityAssessor(Plant, methodology, Readings, Quality);

        // Both assessments need only the calibrated hours, so they run side by side.
        var conditions = Task.Run(() => EnvelopeAssessor.Assess(assessor.Operation));
        var quality = assessor.Assess();
        return new Ledger(assessor.Operation, quality, conditions.GetAwaiter().GetResult());
    }

    public AnnualResult Annual(int year) => AnnualEmissions.Of(Plant, Readings, Assessor().Assess(), year);

    public QualitySchedule Schedule(DateTimeOffset asOf) => Assessor().Schedule(asOf);

    private QualityAssessor Assessor() => new(Plant, Methodology.Named(Plant.Methodology), Readings, Quality);
}
