using Ostwald.Contracts.Quality;
using static Ostwald.Tests.Rules.TestPlant;

namespace Ostwald.Tests.Quality;

/// <summary>Drift checks and instants, by the hour of a test plant.</summary>
internal static class TestChecks
{
    public static DriftCheck Check(double hour, double spanError) =>
        new()
        {
            Time = Hour(hour),
            Zero = new(0, 0),
            Span = new(3000, 3000 + spanError),
        };

    public static DateTimeOffset Time(double hour) => new(Hour(hour).Local, TimeSpan.Zero);
}
