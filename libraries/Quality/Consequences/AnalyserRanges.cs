using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Numbers;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Consequences;

/// <summary>The top of each registered analyser's range, in terms that an hourly mean can be compared with.</summary>
internal static class AnalyserRanges
{
    /// <summary>Null without a full scale, and for a velocity in a stack whose area is not stated.</summary>
    public static AnalyserRange? Of(Tenure tenure, Plant plant)
    {
        var isStackChannel = tenure.Channel.IsConcentration() || tenure.Channel.IsStackFlow();
        if (!isStackChannel || tenure.Analyser is not { FullScale: { } fullScale } analyser)
        {
            return null;
        }

        var unit = analyser.Unit is null ? Units.Of(tenure.Channel)[0] : Units.Get(tenure.Channel, analyser.Unit);
        var areaM2 = unit.State == FlowState.Velocity ? plant.StackAreaM2 : 1;
        if (fullScale * unit.Scale * areaM2 is not { } scaled)
        {
            return null;
        }

        var isAtStackConditions = unit.State != FlowState.Normal;
        return new AnalyserRange(tenure.Channel, tenure.From, tenure.To, analyser.Id, scaled, isAtStackConditions);
    }
}
