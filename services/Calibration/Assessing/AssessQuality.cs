using Ostwald.Contracts.Streams;
using Ostwald.Events.Keeping;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Record;
using Ostwald.Quality.Consequences;
using Ostwald.Quality.Record;
using Ostwald.ServiceDefaults.Calculating;
using Ostwald.ServiceDefaults.Feeds;

namespace Ostwald.Calibration.Assessing;

/// <summary>
/// Records what the tests do to the hours, whenever the plant, its tests or the hours of a closed campaign change.
/// </summary>
internal sealed class AssessQuality(PlantStates states, Assessments assessments) : IRecalculation
{
    public async Task RunAsync(string plant, CancellationToken cancel)
    {
        var latest = await states.OfAsync(plant, cancel);
        var settings = await latest.ReadAsync(Feed.Plant, cancel);
        var hours = await latest.ReadAsync(Feed.Hours, cancel);
        var tests = await latest.ReadAsync(QualityRecord.Stream, cancel);
        if (settings.State is not { } known || hours.Position.Version == 0)
        {
            return;
        }

        Position[] inputs = [settings.Position, hours.Position, tests.Position];
        var methodology = Methodology.Named(known.Methodology);
        var uncalibrated = new PlantOperation(known, methodology, hours.State, functions: []);
        var settled = (settings.Position, tests.Position, uncalibrated.SettledReadingsFingerprint());
        await assessments.RecordAsync(AssessmentRecord.Stream, latest, inputs, settled, Assess, cancel);

        Func<AssessmentRecord, IEnumerable<object>> Assess(Memo memo)
        {
            var assessor = new QualityAssessor(known, methodology, hours.State, tests.State, memo);
            var assessment = assessor.Assess();
            return record => record.Decide(inputs, assessor.Operation, assessment);
        }
    }
}
