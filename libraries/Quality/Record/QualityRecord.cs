using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Record;

public sealed record AnalyserRegistered(Analyser Analyser);

public sealed record TestRecorded(QualityTest Test);

/// <summary>Replaces the test with the same id. The earlier one stays in the stream.</summary>
public sealed record TestCorrected(QualityTest Test);

public sealed record TestWithdrawn(string Id);

/// <summary>A laboratory's report or table, kept by its hash.</summary>
public sealed record ReportAttached(string Test, string Name, string Sha256, long Bytes);

/// <summary>A plant's quality stream, folded.</summary>
public sealed record QualityRecord(
    ImmutableSortedDictionary<string, Analyser> Analysers,
    ImmutableSortedDictionary<string, QualityTest> Tests,
    ImmutableList<ReportAttached> Reports
)
{
    // A record never changes, and is judged again for each new hour. Its log is kept for as long as it is.
    private static readonly ConditionalWeakTable<QualityRecord, ConcurrentDictionary<string, TestLog>> LogsByZone = [];

    public static QualityRecord None { get; } =
        new(
            ImmutableSortedDictionary.Create<string, Analyser>(StringComparer.Ordinal),
            ImmutableSortedDictionary.Create<string, QualityTest>(StringComparer.Ordinal),
            []
        );

    public static StreamDefinition<QualityRecord> Stream { get; } =
        new(
            StreamKinds.Quality,
            None,
            Evolve,
            new Dictionary<string, Type>
            {
                ["analyser_registered"] = typeof(AnalyserRegistered),
                ["test_recorded"] = typeof(TestRecorded),
                ["test_corrected"] = typeof(TestCorrected),
                ["test_withdrawn"] = typeof(TestWithdrawn),
                ["report_attached"] = typeof(ReportAttached),
            }
        );

    public TestLog Judge(PlantClock clock) =>
        LogsByZone
            .GetOrCreateValue(this)
            .GetOrAdd(clock.Zone, _ => new TestLog([.. Analysers.Values], [.. Tests.Values], clock));

    /// <summary>The events that bring a completed file into the record. What it already has changes nothing.</summary>
    public IReadOnlyList<object> Accept(QualityFile file, bool mayCorrect) =>
        [.. AcceptAnalysers(file.Analysers, mayCorrect), .. AcceptTests(file.Tests, mayCorrect)];

    private IEnumerable<object> AcceptAnalysers(IReadOnlyList<Analyser> analysers, bool mayCorrect)
    {
        foreach (var analyser in analysers)
        {
            var known = Analysers.GetValueOrDefault(analyser.Id);
            if (known == analyser)
            {
                continue;
            }

            if (known is not null && !mayCorrect)
            {
                throw NeedsReason("Analyser", analyser.Id);
            }

            yield return new AnalyserRegistered(analyser);
        }
    }

    private IEnumerable<object> AcceptTests(IReadOnlyList<QualityTest> tests, bool mayCorrect)
    {
        // A report is attached by an event of its own, so its file's name is no part of the test.
        var withoutReports = tests.Select(test => test with { ReportFile = null });
        foreach (var sameId in withoutReports.GroupBy(test => test.Id!))
        {
            var test = sameId.First();
            BadInputException.Unless(
                sameId.Skip(1).All(other => OstwaldJson.Same(other, test)),
                "tests",
                $"Two different tests are called {Quoted.Text(test.Id)}."
            );
            if (!Tests.TryGetValue(sameId.Key, out var known))
            {
                yield return new TestRecorded(test);
            }
            else if (!OstwaldJson.Same(known, test))
            {
                if (!mayCorrect)
                {
                    throw NeedsReason("Test", sameId.Key);
                }

                yield return new TestCorrected(test);
            }
        }
    }

    private static ConflictException NeedsReason(string what, string id) =>
        new($"{what} {Quoted.Text(id)} is in the record with other values. To correct it, give a reason.");

    private static QualityRecord Evolve(QualityRecord record, object change) =>
        change switch
        {
            AnalyserRegistered(var analyser) => record with
            {
                Analysers = record.Analysers.SetItem(analyser.Id, analyser),
            },
            TestRecorded(var test) => record with { Tests = record.Tests.SetItem(test.Id!, test) },
            TestCorrected(var test) => record with { Tests = record.Tests.SetItem(test.Id!, test) },
            TestWithdrawn(var id) => record with { Tests = record.Tests.Remove(id) },
            ReportAttached report => record with { Reports = record.Reports.Add(report) },
            _ => throw new ArgumentOutOfRangeException(nameof(change)),
        };
}
