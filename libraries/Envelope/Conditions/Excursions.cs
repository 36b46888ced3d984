using Ostwald.Contracts.Envelopes;
using Ostwald.Plants.Hours;

namespace Ostwald.Envelopes.Conditions;

public static class Excursions
{
    public static IReadOnlyList<Excursion> Of(IEnumerable<OperatingHour> outside, Envelope envelope)
    {
        var excursions = new List<Excursion>();
        foreach (var hour in outside)
        {
            if (excursions is [.., var last] && last.To >= hour.Start)
            {
                excursions[^1] = new Excursion(
                    last.From,
                    hour.Start.AddHours(1),
                    [.. last.Causes.Union(envelope.Breaches(hour.Hour))]
                );
            }
            else
            {
                excursions.Add(new Excursion(hour.Start, hour.Start.AddHours(1), [.. envelope.Breaches(hour.Hour)]));
            }
        }

        return excursions;
    }
}
