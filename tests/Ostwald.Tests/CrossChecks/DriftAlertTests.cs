using Ostwald.Contracts.Alerts;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting;
using Ostwald.Crediting.Record;
using Ostwald.Crediting.Results;
using Ostwald.Crediting.Watching;
using Ostwald.Plants.Hours;
using Ostwald.Reports.Alerts;

namespace Ostwald.Tests.CrossChecks;

public sealed class DriftAlertTests
{
    private static readonly DateTimeOffset CampaignStart = new(2008, 12, 26, 6, 0, 0, TimeSpan.FromHours(1));

    [Theory]
    [InlineData(PlainCase.Flow, -1, "P3/flow-drifting")]
    [InlineData(PlainCase.Flow, 1, "P3/flow-drifting")]
    [InlineData(PlainCase.Acid, 1, "P3/yield-drifting")]
    public void A_meter_that_drifts_by_one_percent_a_day_raises_an_alert_within_a_week(
        int column,
        int sign,
        string subject
    )
    {
        // It starts on the open campaign's tenth day.
        double? Drifted(double value, int row) => value * (1 + (sign * 0.01 * Math.Max(0, row - 240) / 24));
        using var plant = Open().Edit("P3", column, Drifted);
        var inputs = plant.Inputs();

        Assert.All(Enumerable.Range(0, 14), day => Assert.Empty(AlertsAfter(inputs, day)));
        var alert = Assert.Single(AlertsAfter(inputs, days: 17));
        Assert.Equal((subject, Severity.Warning), (alert.Subject, alert.Severity));
    }

    [Fact]
    public void A_wrong_unit_in_an_open_campaign_raises_a_blocking_alert_after_a_day()
    {
        using var plant = Open().Scale("P3", PlainCase.Flow, 0.001);
        var alert = Assert.Single(AlertsAfter(plant.Inputs(), days: 1.5));
        Assert.Equal(("P3/gas-balance", Severity.Blocking), (alert.Subject, alert.Severity));
        Assert.Contains("Check the flow's unit", alert.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_fault_that_the_open_campaign_shares_changes_nothing_settled_from_hour_to_hour()
    {
        using var plant = Open().Channel("flow", "'unit': 'kNm3/h'").Plant("'gwp': 320").Remove("P1");
        var inputs = plant.Inputs();
        Position[] pinned = [Position.Start("plant/any")];
        PlantResult After(double days) => UpTo(inputs, days).Calculate().Result() with { Inputs = pinned };

        Assert.False(Recording.ChangesWhatIsSettled(After(days: 3), After(days: 9)));
    }

    private static PlainCase Open() => new PlainCase().Campaign("P3", "'end': null");

    private static PlantInputs UpTo(PlantInputs inputs, double days)
    {
        var hours = inputs.Readings.Hours.Between(0, CampaignStart.AddDays(days).ToUnixTimeSeconds());
        return inputs with { Readings = inputs.Readings with { Hours = HourSeries.Empty.With(hours) } };
    }

    private static List<Condition> AlertsAfter(PlantInputs inputs, double days)
    {
        var quality = UpTo(inputs, days).Assessor();
        var ledger = PlantInputs.Calculate(quality);
        var watch = PlantWatching.Of(ledger, quality, ledger.Result().Findings);
        return AlertRules
            .Of(watch, CampaignStart.AddDays(days), new AlertSettings())
            .FindAll(alert => alert.Kind == AlertKind.CrossCheck);
    }
}
