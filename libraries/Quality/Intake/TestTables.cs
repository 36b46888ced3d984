using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;
using Ostwald.Tables.Rows;

namespace Ostwald.Quality.Intake;

/// <summary>A test's raw data as laboratories send it, in CSV or xlsx.</summary>
public static class TestTables
{
    private const int MaxRows = 20_000;

    private static readonly NamedColumn Reference = new(
        "reference",
        true,
        "ref",
        "rm",
        "srm",
        "referenceMethod",
        "referenceValue",
        "cylinder"
    );
    private static readonly NamedColumn Measured = new(
        "measured",
        true,
        "cems",
        "cem",
        "ams",
        "analyser",
        "analyzer",
        "monitor",
        "response",
        "measuredValue"
    );
    private static readonly NamedColumn Used = new("used", false, "include", "included", "valid");
    private static readonly NamedColumn Rejected = new("rejected", false, "excluded", "exclude");
    private static readonly NamedColumn Minutes = new("minutes", false, "duration");
    private static readonly NamedColumn Level = new("level", false, "gas");
    private static readonly NamedColumn Point = new("value", true, "measured", "concentration", "velocity");
    private static readonly NamedColumn Time = new("time", true, "date", "timestamp", "datetime", "start");
    private static readonly NamedColumn OptionalTime = Time with { Required = false };
    private static readonly NamedColumn[] Zero = PointColumns("zero");
    private static readonly NamedColumn[] Span = PointColumns("span");

    /// <summary>Daily and QAL3 checks become one test for each row.</summary>
    public static IReadOnlyList<QualityTest> Fill(QualityTest test, InputFile file) =>
        test switch
        {
            Rata rata => [rata with { Runs = Read(file, [Reference, Measured, Used, Rejected, Minutes], null, RunOf) }],
            LinearityTest levels =>
            [
                levels with
                {
                    Levels =
                    [
                        .. Read(file, [Reference, Measured, Level], null, InjectionOf)
                            .GroupBy(one => one.Level, one => one.Injection)
                            .Select(level => new GasLevel([.. level])),
                    ],
                },
            ],
            StratificationTest traverse =>
            [
                traverse with
                {
                    Points = Read(file, [Point], null, (table, row) => table.Number(row, Point)),
                },
            ],
            ParallelTest parallel =>
            [
                parallel with
                {
                    Pairs = Read(file, [Reference, Measured, OptionalTime], OptionalTime, (table, row) =>
                        new ParallelPair(
                            table.Number(row, Reference),
                            table.Number(row, Measured),
                            table.Time(row, OptionalTime)
                        )
                    ),
                },
            ],
            DriftCheck check => Checks(file, (zero, span) => check with { Zero = zero, Span = span }),
            Qal3Check check => Checks(file, (zero, span) => check with { Zero = zero, Span = span }),
            _ => throw new BadInputException(
                $"A test of type '{QualityIntake.TypeOf(test)}' has no table of data.",
                new Place(file.Name)
            ),
        };

    private static NamedColumn[] PointColumns(string at) =>
        [
            new($"{at}Reference", true, $"{at}Ref", $"{at}Gas"),
            new($"{at}AsFound", true, $"{at}Found", $"{at}Measured", $"{at}Response"),
            new($"{at}AsLeft", false, $"{at}Left"),
        ];

    private static List<T> Read<T>(
        InputFile file,
        NamedColumn[] columns,
        NamedColumn? time,
        Func<NamedColumns, RowReader, T> read
    )
    {
        var rows = NamedColumns
            .In(file, columns, time, new Conventions())
            .SelectMany(table => table.Rows().Select(row => read(table, row)))
            .Take(MaxRows + 1)
            .ToList();
        return rows.Count <= MaxRows
            ? rows
            : throw new TooLargeException(
                $"A table of tests may have at most {MaxRows:N0} rows.",
                new Place(file.Name)
            );
    }

    private static List<QualityTest> Checks(InputFile file, Func<CheckPoint, CheckPoint, QualityTest> make) =>
        Read(file, [Time, .. Zero, .. Span], Time, (table, row) =>
        {
            CheckPoint PointOf(NamedColumn[] at) =>
                new(
                    table.Number(row, at[0]),
                    table.Number(row, at[1]),
                    table.OptionalNumber(row, at[2], allowText: true)
                );
            return make(PointOf(Zero), PointOf(Span)) with
            {
                Id = null,
                Time = table.Time(row, Time) ?? throw table.Refusal(row, Time, "This check has no time."),
            };
        });

    private static RataRun RunOf(NamedColumns table, RowReader row) =>
        new(
            table.Number(row, Reference),
            table.Number(row, Measured),
            (Flag(table, row, Used) ?? true) && !(Flag(table, row, Rejected) ?? false),
            table.OptionalNumber(row, Minutes)
        );

    // Injections alternate between the gases, so without a level's name its reference groups them.
    private static (string Level, Injection Injection) InjectionOf(NamedColumns table, RowReader row) =>
        (
            table.Text(row, Level) is { Length: > 0 } name ? name : $"{table.Number(row, Reference)}",
            new Injection(table.Number(row, Reference), table.Number(row, Measured))
        );

    private static bool? Flag(NamedColumns table, RowReader row, NamedColumn column) =>
        table.Text(row, column).ToLowerInvariant() switch
        {
            ""
                when column == Used
                    && table.HasAnyValue(Used)
                    && table
                        .Rows()
                        .All(other =>
                            table.Text(other, Used).ToLowerInvariant() is "" or "x" or "yes" or "y" or "true" or "1"
                        ) => throw table.Refusal(
                row,
                column,
                "Other runs are marked as used. Say 'yes' or 'no' for this one."
            ),
            "" => null,
            "yes" or "y" or "true" or "1" or "x" => true,
            "no" or "n" or "false" or "0" => false,
            var other => throw table.Refusal(row, column, $"{Quoted.Text(other)} must be 'yes' or 'no'."),
        };
}
