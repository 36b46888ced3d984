using Ostwald.Contracts.Streams;

namespace Ostwald.Contracts.Quality;

/// <summary>The verdicts on the tests that were sent, whether they were new or known.</summary>
public sealed record TestReceipt(bool Changed, IReadOnlyList<Position> Positions, IReadOnlyList<TestResult> Tests);

public sealed record AttachedReport(string Test, string Name, string Sha256, long Bytes);
