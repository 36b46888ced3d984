using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;

namespace Ostwald.Tests.Reading;

public sealed class UnitSpellingTests
{
    [Theory]
    [InlineData(Channel.N2o, "mg/Nm³", "mg/Nm3")]
    [InlineData(Channel.N2o, " MG/NM3 ", "mg/Nm3")]
    [InlineData(Channel.N2o, "ppmv", "ppm")]
    [InlineData(Channel.Flow, "Nm³/hr", "Nm3/h")]
    [InlineData(Channel.StackTemperature, "°C", "degC")]
    [InlineData(Channel.StackPressure, "MPa", "MPa")]
    [InlineData(Channel.StackPressure, "mpa", "MPa")]
    [InlineData(Channel.Acid, "kg/hr", "kg/h")]
    public void A_mapping_accepts_the_common_spellings(Channel channel, string written, string unit)
    {
        Assert.Equal(unit, Units.Get(channel, written).Name);
        Assert.False(StatedUnits.Contradicts(written, channel, Units.Get(channel, unit)));
    }

    [Theory]
    [InlineData(Channel.N2o, "mg/m3", "mg/Nm3", "ppm")]
    [InlineData(Channel.N2o, "g/m3", "g/Nm3", "ppm")]
    [InlineData(Channel.N2o, "mg/Nm^3", "mg/Nm3", "ppm")]
    [InlineData(Channel.N2o, "mg/m3n", "mg/Nm3", "ppm")]
    [InlineData(Channel.N2o, "mg/Nm3, dry", "mg/Nm3", "ppm")]
    [InlineData(Channel.N2o, "ppmvd", "ppm", "mg/Nm3")]
    [InlineData(Channel.N2o, "PPMV", "ppm", "mg/Nm3")]
    [InlineData(Channel.Flow, "Nm3 / h", "Nm3/h", "m3/h")]
    [InlineData(Channel.Flow, "Nm3/hour", "Nm3/h", "m3/h")]
    [InlineData(Channel.Flow, "m/sec", "m/s", "m3/h")]
    [InlineData(Channel.StackTemperature, "ºC", "degC", "K")]
    [InlineData(Channel.StackTemperature, "deg C", "degC", "K")]
    [InlineData(Channel.StackPressure, "bara", "bar", "kPa")]
    [InlineData(Channel.OxidationPressure, "bara", "bar", "kPa")]
    [InlineData(Channel.Acid, "tonnes/h", "t/h", "t/d")]
    [InlineData(Channel.Acid, "t/day", "t/d", "t/h")]
    [InlineData(Channel.Acid, "tph", "t/h", "t/d")]
    [InlineData(Channel.Oxygen, "vol%", "%", "1")]
    public void A_mapping_refuses_a_spelling_that_only_a_header_may_use(
        Channel channel,
        string written,
        string unit,
        string otherUnit
    )
    {
        Assert.Throws<BadInputException>(() => Units.Get(channel, written));
        Assert.False(StatedUnits.Contradicts(written, channel, Units.Get(channel, unit)));
        Assert.True(StatedUnits.Contradicts(written, channel, Units.Get(channel, otherUnit)));
    }

    [Fact]
    public void A_mapping_does_not_take_a_millipascal_for_a_megapascal() =>
        Assert.Throws<BadInputException>(() => Units.Get(Channel.StackPressure, "mPa"));
}
