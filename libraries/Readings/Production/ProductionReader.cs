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

    public static IReadOnlyList<ProductionDay> Read(InputFile file, Mapping mapping)
    {
        var clock = PlantClock.For(mapping.TimeZone);
        var days = new Dictionary<DateOnly, (ProductionDay Day, long Line)>();
        foreach (
            var table in NamedColumns.In(
                file,
                [Date, Tonnes, Strength],
                Date,
                new Conventions(mapping.Readings.Time.DateOrder, mapping.Readings.DecimalMark)
            )
        )
        {
            // Read as 100% acid, a log whose strength column has another name would be credited nearly twice over.
            if (
                table.HeaderOf(Strength).Text is ""
                && (table.Unknown.FirstOrDefault(LooksLikeStrength) ?? table.UnknownOf(IsUsualStrength)) is { } stray
            )
            {
                throw table.HeaderRefusal(
                    $"Is {Quoted.Text(stray.Text)} the acid's strength? Call it 'concentrationPercent', or remove it."
                );
            }

            if (table.HeaderOf(Tonnes).Unit is { } unit && StatedUnits.ContradictsTonnes(unit))
            {
                throw table.HeaderRefusal(
                    $"This file gives production in {Quoted.Printable(unit)}. It must be in tonnes a day."
                );
            }

            foreach (var row in table.Rows())
            {
                if (
                    DayOf(table, row, clock) is { } day
                    && !days.TryAdd(day.Date, (day, row.Line))
                    && days[day.Date].Day != day
                )
                {
                    throw table.Refusal(
                        row,
                        Date,
                        $"{day.Date:yyyy-MM-dd} has other figures on line {days[day.Date].Line}. Keep one row for each day."
                    );
                }
            }
        }

        return [.. days.Values.Select(entry => entry.Day).OrderBy(day => day.Date)];
    }

    /// <summary>Why a day's figures cannot be right, if they cannot. A strength up to 1 is a fraction mistaken for a percentage.</summary>
    public static string? Fault(ProductionDay day) =>
        day.Tonnes < 0 ? $"{day.Tonnes} tonnes is negative."
        : day.Tonnes > 0 && day.ConcentrationPercent is not (> 1 and <= 100)
            ? $"The strength must be a percentage above 1 and up to 100, not {day.ConcentrationPercent}."
        : null;

    private static bool LooksLikeStrength(Header header) =>
        new[] { "conc", "konz", "percent", "%", "strength" }.Any(word =>
            header.Text.Contains(word, StringComparison.OrdinalIgnoreCase)
        );

    private static bool IsUsualStrength(double value) => value is (>= 40 and <= 72) or (>= 0.4 and <= 0.72);

    private static ProductionDay? DayOf(NamedColumns table, RowReader row, PlantClock clock)
    {
        var time = table.Time(row, Date) ?? throw table.Refusal(row, Date, "This row has figures and no date.");
        if (table.OptionalNumber(row, Tonnes, "t", allowText: true) is not { } tonnes)
        {
            return null;
        }

        var strength = table.OptionalNumber(row, Strength, "%", allowText: tonnes == 0)
            ?? (
                tonnes == 0 || !table.HasAnyValue(Strength)
                    ? 100
                    : throw table.Refusal(row, Strength, "Other days state their strength, so this one must too.")
            );
        var day = new ProductionDay(
            time is { Offset: not null, Local.TimeOfDay.Ticks: not 0 }
                ? clock.Resolve(time).LocalDate()
                : DateOnly.FromDateTime(time.Local),
            tonnes,
            strength
        );
        return Fault(day) is { } fault ? throw table.Refusal(row, tonnes < 0 ? Tonnes : Strength, fault) : day;
    }
}
