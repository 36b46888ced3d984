using System.Globalization;

namespace Ostwald.ServiceDefaults.Hosting;

/// <summary>A clock that starts at a stated time and then runs on, so that a test can finish a year.</summary>
internal sealed class TestClock(TimeSpan ahead) : TimeProvider
{
    private const string Setting = "Ostwald:TestClock";

    /// <summary>The machine's own, unless the setting is given.</summary>
    public static TimeProvider Of(WebApplicationBuilder builder)
    {
        if (builder.Configuration[Setting] is not { Length: > 0 } stated)
        {
            return System;
        }

        if (
            !builder.Environment.IsEnvironment("Test")
            || !DateTimeOffset.TryParse(stated, CultureInfo.InvariantCulture, out var start)
        )
        {
            throw new SettingException(Setting, "must be a time, and is only for the environment 'Test'.");
        }

        return new TestClock(start - System.GetUtcNow());
    }

    public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + ahead;
}
