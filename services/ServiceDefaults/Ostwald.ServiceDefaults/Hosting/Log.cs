namespace Ostwald.ServiceDefaults.Hosting;

public static partial class Log
{
    [LoggerMessage(LogLevel.Warning, "{Work} must wait, and will be tried again: {Cause}")]
    public static partial void Postponed(this ILogger logger, string work, string cause);

    [LoggerMessage(LogLevel.Error, "{Work} failed")]
    public static partial void Failed(this ILogger logger, Exception fault, string work);

    [LoggerMessage(LogLevel.Error, "The copy of {Stream} at version {Version} is not part of its owner's history. Was a database restored to an earlier point?")]
    public static partial void Diverged(this ILogger logger, string stream, long version);

    /// <summary>An outage is one line. Anything else is a bug, and gets its stack.</summary>
    public static void Setback(this ILogger logger, Exception fault, string work)
    {
        if (Http.Problems.IsOutage(fault))
        {
            logger.Postponed(work, fault.GetBaseException().Message);
        }
        else
        {
            logger.Failed(fault, work);
        }
    }
}
