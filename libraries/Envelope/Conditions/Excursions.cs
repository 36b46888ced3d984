using Ostwald.Contracts.Envelopes;
using Ostwald.Plants.Hours;

namespace Ostwald.Envelopes.Conditions;

/// <summary>Joins consecutive hours outside the envelope into excursions, each with all of its causes.</summary>
public static class Excursions
{
    public static IReadOnlyList<Excursion> Of(IEnumerable<OperatingHour> outside, Envelope envelope)
    {
        var excursions = new List<Excursion>();
        foreach (var hour in outside)
        {
            var end = hour.Start.AddHours(1);
            var causes = envelope.Breaches(hour.Hour);
            if (excursions is [.., var last] && last.To >= hour.Start)
            {
                excursions[^1] = new Excursion(last.From, end, [.. last.Causes.Union(causes)]);
            }
            else
            {
                excursions.Add(new Excursion(hour.Start, end, [.. causes]));
            }
        }

        return excursions;
    }
}
