using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Annual;
using Ostwald.Envelopes;
using Ostwald.Events.Keeping;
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

    /// <param name="memo">Keeps what is worked out for closed campaigns. The figures are the same without it.</param>
    public Ledger Calculate(Methodology methodology, Memo? memo = null) =>
        Calculate(new QualityAssessor(Plant, methodology, Readings, Quality, memo));

    public static Ledger Calculate(QualityAssessor assessor) =>
        new(assessor.Operation, assessor.Assess(), EnvelopeAssessor.AssessLimits(assessor.Operation))
        {
            Tests = assessor.Record,
        };

    public QualityAssessor Assessor(Memo? memo = null) =>
        new(Plant, Methodology.Named(Plant.Methodology), Readings, Quality, memo);

    public AnnualResult Annual(int year) => AnnualEmissions.Monitor(this, year).Result;

    public QualitySchedule Schedule(DateTimeOffset asOf) => Assessor().Schedule(asOf);
}
