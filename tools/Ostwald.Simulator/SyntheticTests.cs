using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Simulator;

/// <summary>The QA tests of a well-run plant: the meter code's in Alberta, and EN 14181's elsewhere.</summary>
internal sealed class SyntheticTests(PlantDesign design, Plant plant, PlantProcess process)
{
    private const double SpanShareOfFullScale = 0.8;
    private const int RataRuns = 9;
    private const int InjectionsPerLevel = 3;
    private const int DaysBetweenAnnualTests = 350;
    private const int AnnualTestsPerQal2 = 3;
    private const int DaysBetweenQal3Checks = 7;
    private const int PairsPerDay = 5;

    // 2.7 times the unabated concentration, rounded up to a multiple of 500.
    private readonly double fullScale = Math.Ceiling(design.ConcentrationMgPerNm3 * 2.7 / 500) * 500;

    private readonly List<Campaign> measured =
    [
        .. plant.Campaigns.Where(campaign => campaign.Kind != CampaignKind.Historic),
    ];

    /// <param name="calibrations">If there are any, they take the place of the yearly parallel tests.</param>
    public QualityFile Make(IReadOnlyList<QualityTest> calibrations)
    {
        var n2o = AnalyserOf("ndir-1", Channel.N2o, fullScale) with
        {
            Design = new AnalyserDesign(
                DetectionLimitPercent: 0.4,
                InterferencePercent: 1.1,
                ResponseTimeSeconds: 44,
                ZeroTemperatureDriftPercent: 0.5,
                SpanTemperatureDriftPercent: 0.9
            ),
        };
        var flow = AnalyserOf("flow-1", Channel.Flow, 1.5 * design.FlowNm3PerHour);
        var isAlberta = Methodology.Named(design.Methodology).IsAlberta;
        var tests = isAlberta ? measured.SelectMany(MeterCodeTests) : En14181Tests();
        var kept = tests.Where(test => calibrations.Count == 0 || test is not ParallelTest);
        return new QualityFile { Analysers = [n2o, flow], Tests = [.. kept, .. calibrations] };
    }

    private static PlantTime At(DateTime local) => new(local, null);

    private Analyser AnalyserOf(string id, Channel channel, double scale)
    {
        var installed = At(measured[0].Start.Local.AddDays(-20));
        return new Analyser
        {
            Id = id,
            Channel = channel,
            Installed = installed,
            FullScale = scale,
            Certified = installed,
            Qal1 = new Qal1Certificate($"synthetic-{id}", "A synthetic laboratory"),
        };
    }

    private IEnumerable<QualityTest> MeterCodeTests(Campaign campaign)
    {
        var start = campaign.Start.Local;
        for (var day = 0; day <= design.CampaignDays; day++)
        {
            // The span gas runs out once, a third of the way through the last campaign.
            var isOutOfSpanGas = campaign == measured[^1] && day == design.CampaignDays / 3;
            yield return DriftCheckAt(start.AddDays(day).AddMinutes(75), isOutOfSpanGas);
        }

        foreach (var (channel, level) in Levels(abated: campaign.Kind == CampaignKind.Project))
        {
            var pairs = Pairs(level, RataRuns, start);
            yield return new Rata
            {
                Time = At(start.AddDays(design.CampaignDays / 8).AddHours(3)),
                Channel = channel,
                Runs = [.. pairs.Select(pair => new RataRun(pair.Reference, pair.Measured, Minutes: 30))],
            };
        }

        yield return new GasAudit
        {
            Time = At(start.AddDays(design.CampaignDays / 2).AddHours(3)),
            Levels = [GasLevelAt(0.2), GasLevelAt(0.5), GasLevelAt(0.9)],
        };
    }

    private DriftCheck DriftCheckAt(DateTime time, bool isOutOfSpanGas)
    {
        var zero = Point(0, noiseShare: 0.003);
        var span = Point(SpanShareOfFullScale, noiseShare: 0.006);
        if (isOutOfSpanGas)
        {
            span = new CheckPoint(span.Reference, span.AsFound - (0.2 * fullScale), AsLeft: span.Reference);
        }

        return new DriftCheck
        {
            Time = At(time),
            Zero = zero,
            Span = span,
        };
    }

    private GasLevel GasLevelAt(double shareOfFullScale)
    {
        var injections = new List<Injection>();
        for (var index = 0; index < InjectionsPerLevel; index++)
        {
            var point = Point(shareOfFullScale, noiseShare: 0.004);
            injections.Add(new Injection(point.Reference, point.AsFound));
        }

        return new GasLevel(injections);
    }

    private IEnumerable<QualityTest> En14181Tests()
    {
        var first = measured[0].Start.Local.AddDays(3);
        var lastCampaignDays = design.LastCampaignOpen ? design.OpenCampaignDays : design.CampaignDays;
        var end = measured[^1].Start.Local.AddDays(lastCampaignDays);
        var year = 0;
        for (var time = first; time < end; time = time.AddDays(DaysBetweenAnnualTests))
        {
            var isQal2Due = year % AnnualTestsPerQal2 == 0;
            foreach (var (channel, level) in Levels(abated: false))
            {
                yield return isQal2Due ? Qal2At(time, channel, level) : SurveillanceAt(time, channel, level);
            }

            year++;
        }

        for (var time = first.AddHours(2); time < end; time = time.AddDays(DaysBetweenQal3Checks))
        {
            yield return new Qal3Check
            {
                Time = At(time),
                Zero = Point(0, noiseShare: 0.001),
                Span = Point(SpanShareOfFullScale, noiseShare: 0.002),
                ZeroStandardDeviation = 0.003 * fullScale,
                SpanStandardDeviation = 0.006 * fullScale,
            };
        }
    }

    private Qal2Test Qal2At(DateTime time, Channel channel, double level) =>
        new()
        {
            Time = At(time),
            Channel = channel,
            LimitValue = 1.2 * level,
            Pairs = Pairs(level, count: 15, firstDay: time.AddDays(-3)),
        };

    private SurveillanceTest SurveillanceAt(DateTime time, Channel channel, double level) =>
        new()
        {
            Time = At(time),
            Channel = channel,
            LimitValue = 1.2 * level,
            Pairs = Pairs(level, count: 5, firstDay: time.AddDays(-1)),
        };

    /// <summary>What each analyser usually reads.</summary>
    private (Channel Channel, double Level)[] Levels(bool abated) =>
        [
            (Channel.N2o, design.ConcentrationMgPerNm3 * design.ShareEmitted(abated)),
            (Channel.Flow, design.FlowNm3PerHour),
        ];

    /// <summary>A reference gas, and what the analyser made of it. Both arguments are shares of full scale.</summary>
    private CheckPoint Point(double share, double noiseShare)
    {
        var asFound = (share + (noiseShare * process.Noise())) * fullScale;
        return new CheckPoint(share * fullScale, Math.Round(asFound, 1));
    }

    /// <summary>Parallel measurements, an hour apart, that climb from 8% below the level to about 8% above.</summary>
    private List<ParallelPair> Pairs(double level, int count, DateTime firstDay)
    {
        var pairs = new List<ParallelPair>();
        for (var index = 0; index < count; index++)
        {
            var signal = level * (0.92 + (0.16 * index / count));
            var reference = signal * (1 + (0.003 * process.Noise()));
            var time = firstDay.AddDays(index / PairsPerDay).AddHours(2 + (index % PairsPerDay));
            pairs.Add(new ParallelPair(Math.Round(reference, 1), Math.Round(signal, 1), At(time)));
        }

        return pairs;
    }
}
