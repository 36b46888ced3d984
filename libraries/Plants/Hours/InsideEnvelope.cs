using Ostwald.Contracts.Envelopes;

namespace Ostwald.Plants.Hours;

/// <summary>An hour is inside the envelope if every limited parameter is present and within its limit.</summary>
public static class InsideEnvelope
{
    public static bool Contains(this Envelope envelope, Hour hour)
    {
        // This runs for every hour, and foreach would allocate an enumerator each time.
        for (var index = 0; index < EnvelopeParameter.All.Count; index++)
        {
            if (EnvelopeParameter.All[index].StatusOf(hour, envelope) != LimitStatus.Within)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Why an hour is outside, such as "ammonia flow high".</summary>
    public static IEnumerable<string> Breaches(this Envelope envelope, Hour hour)
    {
        foreach (var parameter in EnvelopeParameter.All)
        {
            var status = parameter.StatusOf(hour, envelope);
            if (status != LimitStatus.Within)
            {
                yield return $"{parameter.Title} {status.ToString().ToLowerInvariant()}";
            }
        }
    }
}
