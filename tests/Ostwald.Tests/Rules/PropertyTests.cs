using CsCheck;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.Comparing;
using Ostwald.Crediting.Explaining;
using Ostwald.Crediting.Results;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Tests.Rules;

public sealed class PropertyTests
{
    private static readonly string[] CausesOfNull =
    [
        "no-valid-baseline",
        "empty-sample",
        "no-acid",
        "no-operating-hours",
        "empty-baseline-sample",
    ];

    private static readonly Gen<H> AnyHour = Gen.Select(
        Maybe(0, 3000),
        Maybe(0, 120_000),
        Maybe(0, 25),
        Maybe(780, 900),
        Maybe(5, 7),
        (n2o, flow, acid, temperature, ammonia) => new H(n2o, flow, acid, temperature, ammonia)
    );

    // Campaigns run across New Year, which is also the crediting anniversary, and a regulation starts in the middle.
    private static readonly Gen<PlantInputs> AnyPlant = Gen.Select(
        AnyHour.Array[1, 60].Array[3, 15],
        Gen.Int[0, 4].Select(index => Methodology.All[index]),
        Gen.Double[1, 5000],
        Gen.Enum<RegulationKind>(),
        Gen.Bool,
        (campaigns, methodology, capacity, kind, changesGauze) =>
        {
            var plant = new TestPlant(methodology.Id)
            {
                Next = new DateTimeOffset(2020, 12, 26, 0, 0, 0, TimeSpan.Zero),
            }
                .Historic([.. campaigns[0], new(Temperature: 800, Ammonia: 7), new(Temperature: 900)])
                .Baseline(campaigns[1]);
            foreach (var hours in campaigns[2..])
            {
                var gauze = changesGauze && hours.Length > 40 ? TestPlant.Palladium : TestPlant.Platinum;
                plant.Project(hours, campaign => campaign with { Gauze = gauze });
            }

            return plant
                .With(settings =>
                    settings with
                    {
                        DesignCapacityTonnesPerYear = capacity,
                        UncertaintyPercent = 4,
                        Regulations =
                        [
                            new()
                            {
                                From = new DateOnly(2021, 1, 2),
                                Kind = kind,
                                Limit = 6,
                            },
                        ],
                    }
                )
                .Inputs();
        }
    );

    [Fact]
    public void Vintages_add_up_to_the_total() =>
        AnyPlant.Holds(inputs =>
        {
            var result = inputs.Calculate().Result();
            Assert.Equal(result.ReductionTonnesCo2e ?? 0, result.Vintages.Values.Sum(), 1e-6);
        });

    [Fact]
    public void Credited_acid_never_passes_capacity() =>
        AnyPlant.Holds(inputs =>
            Assert.All(
                inputs.Calculate().Projects.SelectMany(project => project.Hours).GroupBy(hour => hour.Hour.Start.Year),
                year =>
                    Assert.InRange(
                        year.Sum(hour => hour.CreditedTonnes),
                        0,
                        inputs.Plant.DesignCapacityTonnesPerYear + 1e-9
                    )
            )
        );

    [Fact]
    public void The_bridges_and_the_hours_add_up_to_the_figures()
    {
        var bridged = 0;
        AnyPlant.Holds(inputs =>
        {
            var ledger = inputs.Calculate();
            foreach (var project in ledger.Projects.Where(project => project.ReductionTonnesCo2e is not null))
            {
                var explanation = Equations.Explain(ledger, project.Id);
                var hours = HourAccounts.OfCampaign(ledger, project.Id);
                var tolerance = 1e-6 * (1 + Math.Abs(project.ReductionTonnesCo2e!.Value));
                Assert.Equal(project.ReductionTonnesCo2e.Value, explanation.Bridge.Sum(step => step.Change), tolerance);
                Assert.Equal(
                    project.ReductionTonnesCo2e.Value,
                    hours.Sum(hour => hour.ReductionTonnesCo2e ?? 0),
                    tolerance
                );
                Figures.Near(project.Factor.Mass.N2oTonnes!.Value, explanation.MassBridge[^1].Total);
                Figures.Near(project.Factor.Mass.N2oTonnes.Value, hours.Sum(hour => hour.N2oTonnes));
                Assert.All(hours, hour => Assert.NotEmpty(hour.Reasons));
                bridged++;
            }
        });
        Assert.True(bridged > 200, $"Only {bridged} campaigns had a reduction to bridge.");
    }

    [Fact]
    public void The_rules_that_compare_names_add_up_to_each_difference() =>
        AnyPlant.Holds(
            inputs =>
            {
                var own = inputs.Calculate().ReductionTonnesCo2e;
                var methodologies = inputs.Compare().Methodologies;
                var defined = methodologies.Where(other =>
                    other.Differences.All(rule => rule.ChangeTonnesCo2e is not null)
                );
                foreach (var other in defined)
                {
                    Assert.Equal(
                        other.ReductionTonnesCo2e - own ?? 0,
                        other.Differences.Sum(rule => rule.ChangeTonnesCo2e!.Value),
                        1e-6
                    );
                }
            },
            times: 40
        );

    // The serializer throws on NaN and infinity.
    [Fact]
    public void Every_figure_is_a_number_or_null_and_every_null_has_a_blocking_finding() =>
        AnyPlant.Holds(inputs =>
        {
            var result = OstwaldJson.Read<PlantResult>(OstwaldJson.Write(inputs.Calculate().Result()));
            Assert.NotEmpty(OstwaldJson.Write(inputs.Annual(2021)));
            var causes = result.Findings.Where(finding => CausesOfNull.Contains(finding.Code)).ToList();
            var undefined = result
                .Campaigns.OfType<ProjectResult>()
                .Where(project => project.ReductionTonnesCo2e is null);
            Assert.All(undefined, project =>
                Assert.Contains(causes, cause => cause.Campaign is null or "B1" || cause.Campaign == project.Id)
            );
        });

    private static Gen<double?> Maybe(double low, double high) =>
        Gen.Frequency(
            (1, Gen.Const((double?)null)),
            (1, Gen.Const((double?)low)),
            (20, Gen.Int[0, 10_000].Select(step => (double?)(low + ((high - low) * step / 10_000))))
        );
}
