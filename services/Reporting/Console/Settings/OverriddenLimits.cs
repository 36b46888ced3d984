using Ostwald.Contracts.Envelopes;
using Ostwald.Plants.Hours;

namespace Ostwald.Reporting.Console.Settings;

public static class OverriddenLimits
{
    /// <summary>A sentence for each declared limit that is not the one in force.</summary>
    public static List<string> Of(Envelope? declared, Envelope inForce)
    {
        var sentences = new List<string>();
        foreach (var parameter in EnvelopeParameter.All)
        {
            if (
                declared is not null
                && parameter.In(declared) is { } own
                && parameter.In(inForce) is { } used
                && own != used
            )
            {
                sentences.Add(
                    $"The declared limit on {parameter.Title} does not apply: history gives {Shown.Range(used)} "
                        + $"{parameter.Unit}."
                );
            }
        }

        if (declared?.NormalCampaignLengthTonnes is { } length && length != inForce.NormalCampaignLengthTonnes)
        {
            sentences.Add(
                "The declared campaign length does not apply: history gives "
                    + $"{Shown.Number(inForce.NormalCampaignLengthTonnes)} t."
            );
        }

        return sentences;
    }
}
