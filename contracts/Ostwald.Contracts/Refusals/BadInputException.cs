using System.Diagnostics.CodeAnalysis;

namespace Ostwald.Contracts.Refusals;

/// <summary>Input that cannot be used. The command exits 2 on it, and a service answers 4xx.</summary>
public class BadInputException(string cause, Place? place = null) : Exception
{
    public string Cause { get; } = cause;

    /// <summary>Filled in on the way up, by whoever knows the file or the line.</summary>
    public Place Place { get; set; } = place ?? new Place();

    public override string Message
    {
        get
        {
            var where = Place.ToString();
            return where.Length > 0 ? $"{where}: {Cause}" : Cause;
        }
    }

    public static BadInputException At(string setting, string cause) => new(cause, new Place { Setting = setting });

    /// <summary>Refuses the setting unless the condition holds.</summary>
    public static void Unless([DoesNotReturnIf(false)] bool holds, string setting, string cause)
    {
        if (!holds)
        {
            throw At(setting, cause);
        }
    }
}

/// <summary>Input that is sound in itself but contradicts the record.</summary>
public sealed class ConflictException(string cause, Place? place = null) : BadInputException(cause, place);

/// <summary>A plant, campaign or test that is not in the record.</summary>
public sealed class NotFoundException(string cause) : BadInputException(cause)
{
    public static NotFoundException Campaign(string plant, string campaign, IEnumerable<string> known)
    {
        var campaigns = known.Any() ? Quoted.List(known) : "none";
        return new NotFoundException($"Plant {plant} has no campaign {Quoted.Text(campaign)}. It has {campaigns}.");
    }
}

/// <summary>Input past one of the stated limits.</summary>
public sealed class TooLargeException(string cause, Place? place = null) : BadInputException(cause, place);
