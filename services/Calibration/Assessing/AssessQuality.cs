using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.Events.Keeping;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Record;
using Ostwald.Quality.Consequences;
using Ostwald.Quality.Record;
using Ostwald.ServiceDefaults.Calculating;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.Calibration.Assessing;

/// <summary>
/// Records what the tests do to the hours, whenever the plant, its tests or the hours of a closed campaign change.
/// </summary>
internal sealed class AssessQuality(EventStore store, Copies copies, Calculations calculations) : IRecalculation
{
    public async Task RunAsync(string plant, CancellationToken cancel)
    {
        var settings = await copies.ReadAsync(Feed.Plant, plant, cancel);
        var hours = await copies.ReadAsync(Feed.Hours, plant, cancel);
        var tests = await store.ReadAsync(QualityRecord.Stream, plant, cancel);
        var recorded = await store.ReadAsync(AssessmentRecord.Stream, plant, cancel);
        Position[] inputs = [settings.Position, hours.Position, tests.Position];

        // Copies that are behind the record bring another turn when they catch up.
        if (settings.State is not { } known || hours.Position.Version == 0 || !inputs.Covers(recorded.State.Inputs))
        {
            return;
        }

        var methodology = Methodology.Named(known.Methodology);
        var uncalibrated = new PlantOperation(known, methodology, hours.State, functions: []);
        var settled = (recorded.Position, settings.Position, tests.Position, uncalibrated.SettledReadingsFingerprint());
        if (!await calculations.IsDoneAsync(plant, settled, cancel))
        {
            await calculations.OnceAsync(plant, settled, AssessAsync, cancel);
        }

        async Task<IPublication?> AssessAsync(Memo memo)
        {
            var assessor = new QualityAssessor(known, methodology, hours.State, tests.State, memo);
            var assessment = assessor.Assess();
            await store.WriteAsync(
                AssessmentRecord.Stream,
                plant,
                Authorship.Rules,
                record =>
                    inputs.Covers(record.Inputs)
                        ? record.Decide(inputs, assessor.Operation, assessment)
                        : throw Calculations.Overtaken(plant),
                cancel
            );
            return null;
        }
    }
}
