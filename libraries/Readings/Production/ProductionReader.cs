using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Production;

/// <summary>Reads the production log: tonnes a local day, and their strength if they are not 100% acid.</summary>
public static class ProductionReader
{
    private static readonly NamedColumn Date = new("date", Required: true, "day");
    private static readonly NamedColumn Tonnes = new("tonnes", Required: true, "tonnes/day", "acidTonnes");
    private static readonly NamedColumn Strength = new(
        "concentrationPercent",
        Required: false,
        "concentration",
        "concentration %",
        "strength"
    );

    private static readonly string[] StrengthWords = ["conc", "konz", "percent", "%", "strength"];

    public static IReadOnlyList<ProductionDay> Read(InputFile file, Mapping mapping) => ReadLog(file, mapping).Days;

    public static ProductionLog ReadLog(InputFile file, Mapping mapping)
    {
        var strengthIsAssumed = false;
        var clock = PlantClock.For(mapping.TimeZone);
        var stated = new Conventions(mapping.Readings.Time.DateOrder, mapping.Readings.DecimalMark)
        {
            HomeOffsetsSeconds = clock.UsualOffsetsSeconds,
        };
        var days = new Dictionary<DateOnly, (ProductionDay Day, long Line)>();
        foreach (var table in NamedColumns.In(file, [Date, Tonnes, Strength], Date, stated))
        {
            CheckStrengthIsNamed(table);
            CheckUnit(table, file.Reader);
            var hasStrength = table.HeaderOf(Strength).Text is not "";
            strengthIsAssumed |= !hasStrength;
            foreach (var row in table.Rows())
            {
                if (DayOf(table, row, clock) is not { } day)
                {
                    continue;
                }

                if (file.Reader.ChecksMeaning && hasStrength && day.Tonnes > 0 && !table.HasAnyValue(Strength))
                {
                    throw table.Refusal(
                        row,
                        Strength,
                        "The column is there and empty. Enter each day's strength, or 100 if "
                            + "the tonnes are of pure acid."
                    );
                }

                if (clock.Midnight(day.Date) > file.ArrivedAt?.AddDays(1))
                {
                    throw table.Refusal(row, Date, $"{day.Date:yyyy-MM-dd} is over a day ahead. Is the date mistyped?");
                }

                if (!days.TryGetValue(day.Date, out var earlier))
                {
                    days[day.Date] = (day, row.Line);
                }
                else if (earlier.Day != day)
                {
                    throw table.Refusal(
                        row,
                        Date,
                        $"{day.Date:yyyy-MM-dd} has other figures on line {earlier.Line}. If both are "
                            + "right, add them into one row."
                    );
                }
            }
        }

        return new ProductionLog(
            [.. days.Values.Select(entry => entry.Day).OrderBy(day => day.Date)],
            strengthIsAssumed
        );
    }

    /// <summary>Why a day's figures cannot be right, or null if they can.</summary>
    public static string? Fault(ProductionDay day)
    {
        if (day.Tonnes < 0)
        {
            return $"{day.Tonnes} tonnes is negative.";
        }

        // A strength up to 1 is a fraction mistaken for a percentage.
        if (day.Tonnes > 0 && day.ConcentrationPercent is not (> 1 and <= 100))
        {
            return $"The strength must be a percentage above 1 and up to 100, not {day.ConcentrationPercent}.";
        }

        return null;
    }

    // Read as 100% acid, a log whose strength column has another name would be credited nearly twice over.
    private static void CheckStrengthIsNamed(NamedColumns table)
    {
        if (table.HeaderOf(Strength).Text is not "")
        {
            return;
        }

        var suspect = table.Unknown.FirstOrDefault(LooksLikeStrength) ?? table.UnknownOf(IsUsualStrength);
        if (suspect is not null)
        {
            throw table.HeaderRefusal(
                $"Is {Quoted.Text(suspect.Text)} the acid's strength? Call it 'concentrationPercent'. If it is "
                    + "not, add that column too."
            );
        }
    }

    private static void CheckUnit(NamedColumns table, ReaderVersion reader)
    {
        var stated = (reader.ChecksMeaning ? table.UnitsStatedFor(Tonnes) : []).Prepend(
            table.HeaderOf(Tonnes).Unit ?? ""
        );
        if (stated.FirstOrDefault(StatedUnits.ContradictsTonnes) is { } unit)
        {
            throw table.HeaderRefusal(
                $"This file gives production in {Quoted.Printable(unit)}. It must be in tonnes a day."
            );
        }

        var header = table.HeaderOf(Tonnes).Text;
        if (
            reader.ChecksMeaning
            && UnitLabels.PercentageIn(header) is { } percent and not 100
            && table.HeaderOf(Strength).Text is ""
        )
        {
            throw table.HeaderRefusal(
                $"{Quoted.Text(header)} is acid of {percent}%. Give that in a column 'concentrationPercent'."
            );
        }
    }

    private static bool LooksLikeStrength(Header header) =>
        StrengthWords.Any(word => header.Text.Contains(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>The strengths at which plants make acid, as a percentage or as a fraction.</summary>
    private static bool IsUsualStrength(double value) => value is (>= 40 and <= 72) or (>= 0.4 and <= 0.72);

    /// <summary>Null for a day whose tonnes are left empty, or are text.</summary>
    private static ProductionDay? DayOf(NamedColumns table, RowReader row, PlantClock clock)
    {
        var time = table.Time(row, Date) ?? throw table.Refusal(row, Date, "This row has figures and no date.");
        if (table.OptionalNumber(row, Tonnes, "t", allowText: true) is not { } tonnes)
        {
            return null;
        }

        var strengthPercent = StrengthPercent(table, row, tonnes);
        var day = new ProductionDay(LocalDateOf(time, clock), tonnes, strengthPercent);
        if (Fault(day) is { } fault)
        {
            throw table.Refusal(row, tonnes < 0 ? Tonnes : Strength, fault);
        }

        return day;
    }

    private static double StrengthPercent(NamedColumns table, RowReader row, double tonnes)
    {
        if (table.OptionalNumber(row, Strength, "%", allowText: tonnes == 0) is { } stated)
        {
            return stated;
        }

        if (tonnes != 0 && table.HasAnyValue(Strength))
        {
            throw table.Refusal(row, Strength, "Other days state their strength, so this one must too.");
        }

        return 100;
    }

    // Midnight names its date whatever the offset. Any other time with an offset is moved to the plant's clock.
    private static DateOnly LocalDateOf(PlantTime time, PlantClock clock)
    {
        var isInstant = time.Offset is not null && time.Local.TimeOfDay != TimeSpan.Zero;
        return isInstant ? clock.Resolve(time).LocalDate() : DateOnly.FromDateTime(time.Local);
    }
}

/// <param name="StrengthIsAssumed">It has no column for the acid's strength, so its tonnes count as 100%.</param>
public sealed record ProductionLog(IReadOnlyList<ProductionDay> Days, bool StrengthIsAssumed);
