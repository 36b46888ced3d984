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

    public static IReadOnlyList<ProductionDay> Read(InputFile file, Mapping mapping)
    {
        var clock = PlantClock.For(mapping.TimeZone);
        var stated = new Conventions(mapping.Readings.Time.DateOrder, mapping.Readings.DecimalMark);
        var days = new Dictionary<DateOnly, (ProductionDay Day, long Line)>();
        foreach (var table in NamedColumns.In(file, [Date, Tonnes, Strength], Date, stated))
        {
            CheckStrengthIsNamed(table);
            CheckUnit(table);
            foreach (var row in table.Rows())
            {
                if (DayOf(table, row, clock) is not { } day)
                {
                    continue;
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
                        $"{day.Date:yyyy-MM-dd} has other figures on line {earlier.Line}. Keep one row for each day."
                    );
                }
            }
        }

        return [.. days.Values.Select(entry => entry.Day).OrderBy(day => day.Date)];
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
                $"Is {Quoted.Text(suspect.Text)} the acid's strength? Call it 'concentrationPercent', or remove it."
            );
        }
    }

    private static void CheckUnit(NamedColumns table)
    {
        if (table.HeaderOf(Tonnes).Unit is { } unit && StatedUnits.ContradictsTonnes(unit))
        {
            throw table.HeaderRefusal(
                $"This file gives production in {Quoted.Printable(unit)}. It must be in tonnes a day."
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
