using Ostwald.Contracts.Plants;

namespace Ostwald.Tests.Rules;

/// <summary>What regulations, capacity and the crediting period take from a reduction.</summary>
public sealed class CreditingLimitTests
{
    [Theory]
    [InlineData(RegulationKind.PerTonne, 3, 0.003)]
    [InlineData(RegulationKind.AnnualMass, 4000, 0.004)]
    [InlineData(RegulationKind.MassFlow, 100, 0.005)]
    [InlineData(RegulationKind.Concentration, 1200, 0.006)]
    [InlineData(RegulationKind.PerTonne, 30, 0.009)]
    public void A_regulation_caps_the_baseline_from_its_date_without_the_uncertainty(
        RegulationKind kind,
        double limit,
        double cap
    )
    {
        var plant = TestPlant
            .WithBaseline()
            .Project(H.Abated.Times(40))
            .With(settings =>
                settings with
                {
                    UncertaintyPercent = 10,
                    Regulations =
                    [
                        new()
                        {
                            From = new DateOnly(2020, 1, 10),
                            Kind = kind,
                            Limit = limit,
                        },
                    ],
                }
            );
        Figures.Near(((16 * 0.008) + (24 * (cap - 0.001))) * 20 * 300, plant.Result().ReductionTonnesCo2e);
    }

    [Fact]
    public void Capacity_fills_in_part_of_an_hour_and_starts_again_on_the_anniversary()
    {
        var plant = TestPlant.WithBaseline();
        plant.Next = new DateTimeOffset(2020, 12, 31, 14, 0, 0, TimeSpan.Zero);
        var project = plant
            .Project(H.Abated.Times(12))
            .With(settings => settings with { DesignCapacityTonnesPerYear = 50 })
            .Result()
            .P();
        Figures.Near(50 + 40, project.CreditedAcidTonnes);
        Figures.Near(50 * 0.009 * 300, project.Vintages[2020]);
        Figures.Near(40 * 0.009 * 300, project.Vintages[2021]);
    }

    [Fact]
    public void Crediting_stops_at_its_end_and_a_negative_reduction_stays_negative() =>
        Figures.Near(
            -0.005 * 16 * 20 * 300,
            TestPlant
                .WithBaseline()
                .Project(new H(3000).Times(40))
                .With(plant => plant with { CreditingEnd = new DateOnly(2020, 1, 10) })
                .Result()
                .ReductionTonnesCo2e
        );
}
