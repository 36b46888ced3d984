using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Simulator;

/// <summary>The QA tests of a well-run synthetic plant: the meter code's in Alberta, and EN 14181's elsewhere.</summary>
internal sealed class SyntheticTests(PlantDesign design, Plant plant, Process process)
{
    private readonly double fullScale = Math.Ceiling(design.ConcentrationMgPerNm3 * 2.7 / 500) * 500;
    private readonly List<Campaign> measured =
    [
        .. plant.Campaigns.Where(campaign => campaign.Kind != CampaignKind.Historic),
    ];

    public QualityFile Make()
    {
        var installed = At(measured[0].Start.Local.AddDays(-20));
        Analyser Register(string id, Channel channel, double scale) =>
            new()
            {
                Id = id,
                Channel = channel,
                Installed = installed,
                FullScale = scale,
                Certified = installed,
                Qal1 = new Qal1Certificate($"synthetic-{id}", "A synthetic laboratory"),
            };
        return new QualityFile
        {
            Analysers =
            [
                Register("ndir-1", Channel.N2o, fullScale) with
                {
                    Design = new AnalyserDesign(0.4, 1.1, 44, 0.5, 0.9),
                },
                Register("flow-1", Channel.Flow, 1.5 * design.FlowNm3PerHour),
            ],
            Tests = [.. Methodology.Named(design.Methodology).IsAlberta ? measured.SelectMany(MeterCode) : En14181()],
        };
    }

    private static PlantTime At(DateTime local) => new(local, null);

    private IEnumerable<QualityTest> MeterCode(Campaign campaign)
    {
        var start = campaign.Start.Local;
        foreach (var day in Enumerable.Range(0, design.CampaignDays + 1))
        {
            // Once, the span gas runs out.
            var spanError = campaign == measured[^1] && day == design.CampaignDays / 3 ? 0.2 * fullScale : 0;
            yield return new DriftCheck
            {
                Time = At(start.AddDays(day).AddMinutes(75)),
                Zero = Point(0, 0.003),
                Span =
                    Point(0.8, 0.006) is var span && spanError > 0
                        ? new(span.Reference, span.AsFound - spanError, span.Reference)
                        : span,
            };
        }

        foreach (var (channel, level) in Levels(campaign.Kind == CampaignKind.Project))
        {
            yield return new Rata
            {
                Time = At(start.AddDays(design.CampaignDays / 8).AddHours(3)),
                Channel = channel,
                Runs =
                [
                    .. Pairs(level, 9, start).Select(pair => new RataRun(pair.Reference, pair.Measured, Minutes: 30)),
                ],
            };
        }

        yield return new GasAudit
        {
            Time = At(start.AddDays(design.CampaignDays / 2).AddHours(3)),
            Levels =
            [
                .. new[] { 0.2, 0.5, 0.9 }.Select(share => new GasLevel([
                    .. Enumerable
                        .Range(0, 3)
                        .Select(_ => Point(share, 0.004))
                        .Select(point => new Injection(point.Reference, point.AsFound)),
                ])),
            ],
        };
    }

    private IEnumerable<QualityTest> En14181()
    {
        var (first, last) = (
            measured[0].Start.Local.AddDays(3),
            measured[^1].Start.Local.AddDays(design.LastCampaignOpen ? design.CampaignDays / 2 : design.CampaignDays)
        );
        for (var (time, round) = (first, 0); time < last; time = time.AddDays(350), round++)
        {
            foreach (var (channel, level) in Levels(abated: false))
            {
                yield return round % 3 == 0
                    ? new Qal2Test
                    {
                        Time = At(time),
                        Channel = channel,
                        LimitValue = 1.2 * level,
                        Pairs = Pairs(level, 15, time.AddDays(-3)),
                    }
                    : new SurveillanceTest
                    {
                        Time = At(time),
                        Channel = channel,
                        LimitValue = 1.2 * level,
                        Pairs = Pairs(level, 5, time.AddDays(-1)),
                    };
            }
        }

        for (var time = first.AddHours(2); time < last; time = time.AddDays(7))
        {
            yield return new Qal3Check
            {
                Time = At(time),
                Zero = Point(0, 0.001),
                Span = Point(0.8, 0.002),
                ZeroStandardDeviation = 0.003 * fullScale,
                SpanStandardDeviation = 0.006 * fullScale,
            };
        }
    }

    private (Channel Channel, double Level)[] Levels(bool abated) =>
        [
            (Channel.N2o, design.ConcentrationMgPerNm3 * (abated ? 1 - (design.AbatementPercent / 100) : 1)),
            (Channel.Flow, design.FlowNm3PerHour),
        ];

    private CheckPoint Point(double share, double noiseShare) =>
        new(share * fullScale, Math.Round((share + (noiseShare * process.Noise())) * fullScale, 1));

    private List<ParallelPair> Pairs(double level, int count, DateTime firstDay) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(index =>
                {
                    var signal = level * (0.92 + (0.16 * index / count));
                    return new ParallelPair(
                        Math.Round(signal * (1 + (0.003 * process.Noise())), 1),
                        Math.Round(signal, 1),
                        At(firstDay.AddDays(index / 5).AddHours(2 + (index % 5)))
                    );
                }),
        ];
}
