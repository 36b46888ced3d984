using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Results;
using Ostwald.Plants.Settings;

namespace Ostwald.Tests.CrossChecks;

public sealed class DoorTests
{
    [Theory]
    [InlineData("'gwp': 3100", "gwp")]
    [InlineData("'designCapacityTonnesPerYear': 190000000", "designCapacityTonnesPerYear")]
    [InlineData("'stackAreaM2': 11310", "stackAreaM2")]
    [InlineData("'operatingTemperatureC': -1", "operatingTemperatureC")]
    [InlineData("'permit': {'qal2IntervalYears': 6}", "permit.qal2IntervalYears")]
    [InlineData("'permit': {'astIntervalMonths': 13}", "permit.astIntervalMonths")]
    public async Task A_setting_that_cannot_be_true_is_refused_at_its_place(string members, string setting)
    {
        using var plant = new PlainCase().Plant(members);
        await Command.Offline.RefusesAsync(["calculate", plant.Folder.Path], "plant.json, line", setting);
    }

    [Fact]
    public async Task Negative_production_is_refused_in_a_log_and_as_a_constant()
    {
        using var logged = new PlainCase().Log("P1", _ => -1);
        await Command.Offline.RefusesAsync(["calculate", logged.Folder.Path], "production.csv", "negative");
        using var stated = new PlainCase().Channel("acid", "'column': null, 'constant': -21");
        await Command.Offline.RefusesAsync(["calculate", stated.Folder.Path], "acid.constant", "negative");
    }

    [Fact]
    public async Task A_gauze_of_over_100_percent_is_refused()
    {
        using var plant = new PlainCase().Campaign("B1", "'gauze': {'composition': {'Pt': 90, 'Rh': 25}}");
        await Command.Offline.RefusesAsync(["calculate", plant.Folder.Path], "campaigns[3].gauze.composition", "115%");
    }

    [Fact]
    public void A_stored_plant_with_such_a_setting_is_still_sound_and_is_blocked()
    {
        using var plant = new PlainCase();
        var inputs = plant.Inputs();
        var stored = inputs.Plant with { Gwp = 3100 };
        PlantCheck.Check(stored);
        var findings = (inputs with { Plant = stored }).Calculate().Result().Findings;
        Assert.Contains(findings, finding => finding is { Code: "gwp-unknown", Severity: Severity.Blocking });
    }
}
