using System.Text;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Production;
using Ostwald.Tables.Files;

namespace Ostwald.Tests.Reading;

public sealed class ConversionTests
{
    private static readonly Mapping HalfHourly = Export.Usual.With(layout => layout with { IntervalSeconds = 1800 });

    private static readonly Mapping Actual = HalfHourly
        .With(Channel.Flow, new() { Column = "FLOW", Unit = "m3/h" })
        .With(Channel.StackTemperature, new() { Column = "T", Unit = "degC" })
        .With(Channel.StackPressure, new() { Constant = 1.01325, Unit = "bar" });

    [Fact]
    public void Each_reading_is_converted_before_it_is_averaged_and_needs_its_own_temperature()
    {
        var hours = Export.Hours(
            Actual,
            "time,N2O,FLOW,T\n2024-01-20 00:00,1,1000,0\n2024-01-20 00:30,1,1000,273.15\n2024-01-20 01:00,1,1000,\n"
        );
        Figures.Near(750, hours[0].Means[(int)Channel.Flow]);
        Assert.Equal((0, 2), (hours[1].Counts[(int)Channel.Flow], hours[1].Counts[(int)Channel.StackPressure]));
    }

    [Fact]
    public void Channels_may_come_in_other_files_at_other_intervals_with_end_marks()
    {
        var mapping = Actual
            .With(
                Channel.StackTemperature,
                new()
                {
                    Column = "T",
                    Unit = "K",
                    IntervalSeconds = 3600,
                }
            )
            .With(layout => layout with { Time = layout.Time with { Marks = TimeMarks.End } });
        var hour = Assert.Single(
            Export.Hours(
                mapping,
                "time,T\n2024-01-20 01:00,546.3\n",
                "time,N2O,FLOW\n2024-01-20 00:30,1,1000\n2024-01-20 01:00,1,3000\n"
            )
        );
        Figures.Near(1000, hour.Means[(int)Channel.Flow]);
    }

    [Theory]
    [InlineData(GasBasis.Wet, GasBasis.Dry, null, 125, 1000)]
    [InlineData(GasBasis.Dry, GasBasis.Wet, null, 100, 800)]
    [InlineData(GasBasis.Dry, GasBasis.Wet, "W", 100, 500)]
    [InlineData(GasBasis.Wet, GasBasis.Wet, "W", 100, 1000)]
    public void The_wet_one_of_a_mixed_pair_is_dried(
        GasBasis n2o,
        GasBasis flow,
        string? moistureColumn,
        double concentration,
        double volume
    )
    {
        var mapping = (Export.Usual with { MoisturePercent = 20 })
            .With(
                Channel.N2o,
                new()
                {
                    Column = "N2O",
                    Unit = "mg/Nm3",
                    Basis = n2o,
                }
            )
            .With(
                Channel.Flow,
                new()
                {
                    Column = "FLOW",
                    Unit = "Nm3/h",
                    Basis = flow,
                }
            );
        if (moistureColumn is not null)
        {
            mapping = mapping.With(Channel.Moisture, new() { Column = moistureColumn, Unit = "1" });
        }

        var hour = Export.Hours(mapping, "time,N2O,FLOW,W\n2024-01-20,100,1000,0.5\n")[0];
        Assert.Equal((concentration, volume), (hour.Means[0], hour.Means[1]));
    }

    [Fact]
    public void The_ammonia_ratio_is_by_volume_of_the_mixture()
    {
        var mapping = Export
            .Usual.With(Channel.AmmoniaFlow, new() { Column = "NH3", Unit = "kg/h" })
            .With(Channel.PrimaryAirFlow, new() { Column = "AIR", Unit = "Nm3/h" });
        var hour = Export.Hours(mapping, "time,N2O,FLOW,NH3,AIR\n2024-01-20,1,1,1703.1,20172.6\n")[0];
        Figures.Near(10, hour.Means[(int)Channel.AmmoniaAirRatio]);
    }

    [Fact]
    public void The_range_is_inclusive_and_in_the_columns_unit()
    {
        var hour = Export.Hours(
            HalfHourly.With(
                Channel.N2o,
                new()
                {
                    Column = "N2O",
                    Unit = "ppm",
                    Min = 0,
                    Max = 22.414,
                }
            ),
            "time,N2O,FLOW\n2024-01-20 00:00,22.414,1\n2024-01-20 00:10,22.42,1\n2024-01-20 00:30,-0.1,1\n"
        )[0];
        Assert.Equal(1, hour.Counts[0]);
        Figures.Near(44.0126, hour.Means[0]);
    }

    [Theory]
    [InlineData("date,tonnes,concentrationPercent\n2024-01-20,1000.5,60\n2024-01-21,Bad,\n")]
    [InlineData(
        "Production log\r\n"
            + "Date;Tonnes;Concentration (%)\r\n"
            + "20.01.2024;1.000,5;60 %\r\n"
            + "20.01.2024;1.000,5;60\r\n"
            + "Total;1.000,5;\r\n"
    )]
    [InlineData("date,tonnes (t/day),strength,hours\n2024-01-20,1000.5,60,24\n")]
    public void The_production_log_has_the_same_reader(string file) =>
        Assert.Equal([new ProductionDay(new DateOnly(2024, 1, 20), 1000.5, 60)], Production(file));

    [Theory]
    [InlineData("date,tonnes,concentrationPercent\n2024-01-20,1000,0.6\n", "percentage")]
    [InlineData("date,tonnes,concentrationPercent\n2024-01-20,1000,60\n2024-01-21,1000,\n", "state their strength")]
    [InlineData("date,tonnes,conc\n2024-01-20,1000,60\n", "strength?")]
    [InlineData("date,tonnes\n2024-01-20,1000\n2024-01-20,900\n", "line 2")]
    [InlineData("date,tonnes\n2024-01-20,-5\n", "negative")]
    [InlineData("date;tonnes;Stężenie\n2024-01-20;1000;56,1\n2024-01-21;0;0\n", "'Stężenie' the acid's strength?")]
    [InlineData("date,tonnes (kg)\n2024-01-20,5\n", "in kg")]
    [InlineData("date,kilograms\n2024-01-20,5\n", "'tonnes'")]
    public void A_production_log_that_would_miscount_acid_is_refused(string file, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<BadInputException>(() => Production(file)).Message,
            StringComparison.Ordinal
        );

    private static IReadOnlyList<ProductionDay> Production(string file) =>
        ProductionReader.Read(InputFile.Of("production.csv", Encoding.UTF8.GetBytes(file)), Export.Usual);
}
