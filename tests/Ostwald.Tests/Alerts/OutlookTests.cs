using System.Text.Json;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Results;
using Ostwald.Reports.Fleet;

namespace Ostwald.Tests.Alerts;

public sealed class OutlookTests
{
    private static readonly DateTimeOffset Start = new(2026, 12, 1, 0, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData(0.001, null, 1000 + (21 * 100))]
    [InlineData(0.004, null, 1000 + (21 * (100 - 40)))]
    [InlineData(0.001, 16, 1000 + (5 * 100))]
    public async Task The_forecast_carries_the_open_campaign_on_less_a_loss_that_its_factor_lacks(
        double recentFactor,
        int? creditingEndsOnDay,
        double forecast
    )
    {
        // Of a loss of 60 t a day, from 1 to 4 kg/t, the campaign's own 2 kg/t holds a third.
        var loss = new LossWatch(recentFactor, NormalFactor: 0.001, recentFactor > 0.001 ? 60 : 0, Start.AddDays(10));
        var watch = new PlantWatch(
            null,
            [new CampaignWatch("P1", Start, Start.AddDays(10), []) { Loss = loss }],
            [],
            [],
            []
        );
        var planning = new PlantPlanning(
            new Dictionary<int, double> { [2026] = 3000 },
            [],
            creditingEndsOnDay is { } day ? new DateOnly(2026, 12, day) : null
        );

        var outlook = YearOutlook.Of(await ResultAsync(), watch, planning, 2026);

        Assert.Equal((3000, 1000), (outlook.PlanTonnesCo2e, outlook.ActualTonnesCo2e));
        Assert.Equal(forecast, outlook.ForecastTonnesCo2e, 1e-9);
    }

    [Fact]
    public async Task A_catalyst_is_as_old_as_its_latest_installation_before_the_campaigns_middle()
    {
        DateOnly[] installed = [new(2020, 1, 1), new(2026, 11, 1), new(2026, 12, 20)];

        var age = Assert.Single(
            CatalystAge.Of(await ResultAsync(), new PlantPlanning(new Dictionary<int, double>(), installed, null))
        );

        Assert.Equal(new CatalystAge("P1", AgeDays: 35, AbatementPercent: 75), age);
    }

    private static async Task<PlantResult> ResultAsync()
    {
        var plain = (await Command.Offline.JsonAsync("calculate", Repository.Case("plain"))).Deserialize<PlantResult>(
            OstwaldJson.Options
        )!;
        var open = (ProjectResult)plain.Campaign("P1") with
        {
            Start = Start,
            End = null,
            OperatingHours = 240,
            EmissionFactor = 0.002,
            AppliedFactor = 0.002,
            BaselineFactor = 0.008,
            ReductionTonnesCo2e = 1000,
        };
        return plain with
        {
            Campaigns = [open],
            Vintages = new() { [2026] = 1000 },
        };
    }
}
