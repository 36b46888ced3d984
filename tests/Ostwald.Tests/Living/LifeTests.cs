using System.Text;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.Results;
using Ostwald.Plants.Hours;
using Ostwald.Simulator;

namespace Ostwald.Tests.Living;

public sealed class LifeTests
{
    private const int LivesOfEachPlant = 6;

    private static readonly PlantDesign OpenPlant = new("test", "Synthetic plant", Seed: 11)
    {
        HistoricCampaigns = 2,
        CampaignDays = 40,
        LastCampaignOpen = true,
    };

    [Theory]
    [InlineData("downtime")]
    [InlineData("long-life")]
    [InlineData("demo-alberta")]
    [InlineData("demo-india")]
    public void Any_order_of_hours_corrections_closes_and_restarts_gives_the_result_of_calculate(string name)
    {
        var design = PlantDesign.Demonstration.FirstOrDefault(design => design.Id == name);
        var whole = design is null
            ? FolderInputs.Of(Repository.Case(name))
            : FolderInputs.Of(design with { HistoricCampaigns = 1, CampaignDays = 25, IntervalSeconds = 3600 });
        var settledReductions = 0;
        for (var seed = 1u; seed <= LivesOfEachPlant; seed++)
        {
            var life = new RandomLife(whole, seed);
            for (var step = 1; !life.IsOver; step++)
            {
                var change = life.Step();
                var expected = life.Plant.Inputs.Calculate().Result();
                var place = $"Seed {seed}, step {step}, after {change}";
                AssertSame(expected, life.Plant.Serve(), place);

                // What can be signed is always in the record.
                var settled = expected.Campaigns.Where(campaign => !campaign.Provisional).ToList();
                AssertSame(settled, settled.ConvertAll(campaign => life.Plant.Recorded!.Campaign(campaign.Id)), place);
                settledReductions += settled.Count(campaign =>
                    campaign is ProjectResult { ReductionTonnesCo2e: not null }
                );
            }
        }

        Assert.True(settledReductions > 20, $"Only {settledReductions} settled reductions were compared.");
    }

    [Fact]
    public void After_a_restart_an_hour_repeats_no_kept_step_and_reads_as_few_pages_as_for_a_young_plant()
    {
        var young = AfterOneMoreHour(OpenPlant with { ProjectCampaigns = 2 });
        var old = AfterOneMoreHour(OpenPlant with { ProjectCampaigns = 20 });

        Assert.Equal(0, old.StepsDone);
        Assert.InRange(old.Pages.PagesRead.Count, 1, young.Pages.PagesRead.Count + 1);
    }

    [Fact]
    public void The_hours_of_an_open_campaign_record_no_result()
    {
        var whole = FolderInputs.Of(OpenPlant);
        var hours = whole.Readings.Hours.ToList();
        var plant = new LivingPlant(WithHours(whole, hours[..^100]));
        var before = plant.Serve();
        foreach (var hour in hours[^100..])
        {
            plant.Change(new ReadingsChange(Hours: HourBatch.Of([hour])));
            plant.Serve();
        }

        Assert.True(plant.Serve().ReductionTonnesCo2e > before.ReductionTonnesCo2e);
        Assert.Equal(1, plant.ResultsRecorded);
    }

    private static LivingPlant AfterOneMoreHour(PlantDesign design)
    {
        var whole = FolderInputs.Of(design);
        var hours = whole.Readings.Hours.ToList();
        var plant = new LivingPlant(WithHours(whole, hours[..^1]));

        // A service saves a snapshot of so many hours before it calculates from them.
        plant.Restart();
        plant.Serve();
        Assert.NotEqual(0, plant.StepsDone);
        plant.Restart();
        plant.Pages.PagesRead.Clear();
        plant.Change(new ReadingsChange(Hours: HourBatch.Of([hours[^1]])));
        AssertSame(whole.Calculate().Result(), plant.Serve(), "One more hour");
        return plant;
    }

    private static PlantInputs WithHours(PlantInputs inputs, List<HourlyMeans> hours) =>
        inputs with
        {
            Readings = inputs.Readings with { Hours = HourSeries.Empty.With(hours) },
        };

    // JSON gives every bit of a number.
    private static void AssertSame<T>(T expected, T actual, string place)
    {
        string TextOf(T value) => $"{place}: {Encoding.UTF8.GetString(OstwaldJson.Write(value))}";
        Assert.Equal(TextOf(expected), TextOf(actual));
    }
}
