using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.Plants;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Record;
using Ostwald.Quality.Consequences;
using Ostwald.Quality.Record;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.Calibration.Assessing;

/// <summary>Records what the tests do to the hours, whenever the plant, its hours or its tests change.</summary>
internal sealed class AssessQuality(EventStore store, Copies copies) : IRecalculation
{
    public async Task RunAsync(string plant, CancellationToken cancel)
    {
        var settings = await copies.ReadAsync(Feed.Plant, plant, cancel);
        var hours = await copies.ReadAsync(Feed.Hours, plant, cancel);
        var quality = await store.ReadAsync(QualityRecord.Stream, plant, cancel);
        if (settings.State is not { } known || hours.Position.Version == 0)
        {
            return;
        }

        Position[] inputs = [settings.Position, hours.Position, quality.Position];
        await store.WriteAsync(AssessmentRecord.Stream, plant, Authorship.Rules, Decide, cancel);

        IEnumerable<object> Decide(AssessmentRecord record)
        {
            if (!Derived.IsDue(record.Inputs, record.RulesVersion, inputs, RulesVersion.Current))
            {
                return [];
            }

            var assessor = new QualityAssessor(known, Methodology.Named(known.Methodology), hours.State, quality.State);
            return [record.Next(inputs, assessor.Assess())];
        }
    }
}
