using Ostwald.Contracts.Refusals;

namespace Ostwald.Tables.Files;

/// <summary>Refuses archives and workbooks that cannot be unpacked.</summary>
internal static class Damage
{
    /// <summary>
    /// Turns whatever <paramref name="read"/> throws into a refusal. The zip, XML and workbook libraries each throw
    /// their own exceptions on a damaged file, and promise no list of them.
    /// </summary>
    public static T Guard<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault)
            when (fault is not (BadInputException or OutOfMemoryException or OperationCanceledException))
        {
            throw Refusal(name, fault.Message);
        }
    }

    public static BadInputException Refusal(string name, string detail) =>
        new($"This file is damaged, cut short or locked with a password. {Quoted.Printable(detail)}", new Place(name));
}
