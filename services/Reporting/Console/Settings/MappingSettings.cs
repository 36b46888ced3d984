using Microsoft.AspNetCore.Mvc.Rendering;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Numbers;
using Ostwald.Reports;
using static Ostwald.Reporting.Console.Settings.SettingKind;

namespace Ostwald.Reporting.Console.Settings;

/// <summary>How a plant's files are read, as the form under Settings asks for it.</summary>
internal static class MappingSettings
{
    private const string Commas = "With commas between them.";

    public static IEnumerable<SettingGroup> Groups(Plant plant)
    {
        var mapped = plant.Readings?.Channels;
        return
        [
            Times(),
            Values(),
            .. Enum.GetValues<Channel>().OrderBy(channel => mapped?.ContainsKey(channel) != true).Select(GroupOf),
        ];

        SettingGroup GroupOf(Channel channel)
        {
            var summary = mapped?.GetValueOrDefault(channel) is { } known
                ? $"{known.Column ?? $"{known.Constant}"}, {known.Unit}"
                : "not used";
            return new SettingGroup(
                $"{Readable.Words(channel)}: {summary}",
                OfChannel(channel),
                "Empty every field to stop using it.",
                IsFolded: true
            );
        }
    }

    private static SettingGroup Times() =>
        new(
            "Times",
            [
                new("readings.time.column", "Time column") { Required = true },
                new("readings.intervalSeconds", "Seconds between readings", Number) { Required = true },
                Setting.Choice<TimeMarks>("readings.time.marks", "A time marks its interval's", blank: null),
                Setting.Choice<DateOrder>("readings.time.dateOrder", "Order of dates", "As the file shows"),
                new("readings.time.zone", "The logger's time zone", Text, "If it is not the plant's."),
                Setting.Choice<Sampling>(
                    "readings.sampling",
                    "Sampling",
                    "Not stated",
                    "Stepped or linear, for values stored on change."
                ),
                new("readings.longestGapSeconds", "Longest gap, seconds", Number),
            ]
        );

    private static SettingGroup Values() =>
        new(
            "Numbers, flags and long tables",
            [
                Setting.Choice<DecimalMark>("readings.decimalMark", "Decimal mark", "As the file shows"),
                new("readings.sentinels", "Numbers that mean no value", Numbers, Commas) { Term = "Sentinel" },
                new("readings.goodQuality", "Flags that mean good", Texts, Commas) { Term = "Quality code" },
                new("readings.lowestGoodQuality", "Lowest good confidence", Number),
                new("readings.badMarks", "Marks that void a number", Texts, Commas),
                new("readings.suffixFactors", "Suffixes of numbers", Pairs, "Such as K 1000"),
                new("readings.ignoredColumns", "Columns to ignore", Texts, Commas),
                new("readings.tagColumn", "Column of tags") { Term = "Wide" },
                new("readings.valueColumn", "Column of values"),
            ],
            IsFolded: true
        );

    private static Setting[] OfChannel(Channel channel)
    {
        var at = $"readings.channels.{OstwaldJson.NameOf(channel)}";
        var units = Units.Of(channel).Select(unit => unit.Name).Prepend("");
        return
        [
            new($"{at}.column", "Column or tag"),
            new($"{at}.unit", "Unit") { Options = [.. units.Select(unit => new SelectListItem(unit, unit))] },
            new($"{at}.min", "Lowest valid", Number),
            new($"{at}.max", "Highest valid", Number),
            new($"{at}.constant", "Constant", Number, "In place of a column."),
            new($"{at}.aliases", "Earlier headers", Texts, Commas),
            new($"{at}.qualityColumn", "Column of its flags"),
            Setting.Choice<GasBasis>($"{at}.basis", "Wet or dry", "Not stated"),
            new($"{at}.concentrationPercent", "Strength of the acid, %", Number),
            new($"{at}.intervalSeconds", "Its own interval, seconds", Number),
            Setting.Choice<Sampling>($"{at}.sampling", "Its own sampling", "As the rest"),
            new($"{at}.longestGapSeconds", "Its own longest gap, seconds", Number),
            new($"{at}.ignoredLabel", "A wrong label to ignore"),
            new($"{at}.totaliser.rollsOverAt", "A running total rolls over at", Number),
            new($"{at}.totaliser", "It is a running total", Presence),
            new($"{at}.totaliser.resetsAfterReading", "That total is reset just after a reading", Flag),
            new($"{at}.optional", "Some files rightly lack it", Flag),
        ];
    }
}
