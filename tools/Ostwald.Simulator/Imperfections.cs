using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;

namespace Ostwald.Simulator;

/// <summary>
/// What an honest plant has beside noise: spells of part load, slow start-ups, a yield that falls as the gauze ages,
/// and meters that are each a little off, drift, and are recalibrated at every change of gauze.
/// </summary>
internal sealed class Imperfections(PlantDesign design)
{
    private const int MeanHoursBetweenPartLoads = 1500;
    private const int MinPartLoadHours = 6;
    private const int MaxPartLoadHours = 72;
    private const double LowestLoad = 0.7;
    private const double HighestPartLoad = 0.9;

    // The air falls less than the ammonia does, so a tonne at part load has more tail gas.
    private const double FlowExponent = 0.9;
    private const double YieldLossOverCampaign = 0.025;
    private const double StartUpLoad = 0.7;
    private const double StartUpTemperatureC = 650;

    // Standard deviations, as shares of the reading.
    private const double AnalyserError = 0.03;
    private const double CalibrationError = 0.008;
    private const double FlowDrift = 0.01;
    private const double MeterBias = 0.01;
    private const double MeterWander = 0.003;

    // A sequence of its own, so that the plant's other values are the same with and without these.
    private readonly Random random = new(~design.Seed);
    private readonly List<QualityTest> calibrations = [];

    // A process meter keeps its bias from one campaign to the next.
    private (double Ammonia, double Acid)? biases;

    /// <summary>Of the campaigns so far.</summary>
    public IReadOnlyList<QualityTest> Calibrations => calibrations;

    public IEnumerable<Reading> Apply(IEnumerable<Reading> readings, Campaign campaign, DateTimeOffset start)
    {
        var n2oGain = Recalibrated(Channel.N2o, campaign);
        var flowGain = Recalibrated(Channel.Flow, campaign);
        var flowDrift = FlowDrift * Noise();
        biases ??= (MeterBias * Noise(), MeterBias * Noise());
        var ammoniaGain = 1 + biases.Value.Ammonia + (MeterWander * Noise());
        var acidGain = 1 + biases.Value.Acid + (MeterWander * Noise());
        var partLoad = (Load: 1.0, Until: start);
        var warmAt = start.AddHours(1);
        foreach (var reading in readings)
        {
            if (reading.AmmoniaTonnesPerHour == 0)
            {
                warmAt = reading.Time.AddSeconds(design.IntervalSeconds).AddHours(1);
                yield return reading;
                continue;
            }

            if (reading.Time >= partLoad.Until)
            {
                partLoad = NextLoad(reading.Time);
            }

            var isStarting = reading.Time < warmAt;
            var load = isStarting ? StartUpLoad : partLoad.Load;
            var age = (reading.Time - start).TotalDays / design.CampaignDays;
            var yieldShare = 1 + (YieldLossOverCampaign * (0.5 - age));
            yield return reading with
            {
                MgPerNm3 = reading.MgPerNm3 * n2oGain,
                Nm3PerHour = reading.Nm3PerHour * Math.Pow(load, FlowExponent) * flowGain * (1 + (flowDrift * age)),
                TemperatureC = isStarting ? StartUpTemperatureC : reading.TemperatureC,
                AmmoniaTonnesPerHour = reading.AmmoniaTonnesPerHour * load * ammoniaGain,
                AcidTonnesPerHour = isStarting ? 0 : reading.AcidTonnesPerHour * load * yieldShare * acidGain,
            };
        }
    }

    private double Noise() => (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5) * 2;

    private (double Load, DateTimeOffset Until) NextLoad(DateTimeOffset time)
    {
        if (random.Next(MeanHoursBetweenPartLoads) != 0)
        {
            return (1, time.AddHours(1));
        }

        var load = LowestLoad + ((HighestPartLoad - LowestLoad) * random.NextDouble());
        return (load, time.AddHours(random.Next(MinPartLoadHours, MaxPartLoadHours + 1)));
    }

    // Gives what the analyser reads for a true 1. The laboratory's function puts that right, but for its own error.
    private double Recalibrated(Channel channel, Campaign campaign)
    {
        if (campaign.Kind == CampaignKind.Historic)
        {
            return 1;
        }

        var gain = 1 + (AnalyserError * Noise());
        var slope = (1 + (CalibrationError * Noise())) / gain;
        calibrations.Add(
            new StatedCalibration
            {
                Time = campaign.Start,
                Channel = channel,
                Slope = slope,
            }
        );
        return gain;
    }
}
