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
    private static readonly CheckColumns Zero = CheckColumns.At("zero");
    private static readonly CheckColumns Span = CheckColumns.At("span");

    /// <summary>Daily and QAL3 checks become one test for each row.</summary>
    public static IReadOnlyList<QualityTest> Fill(QualityTest test, InputFile file) =>
        test switch
        {
            Rata rata => [rata with { Runs = ReadRuns(file) }],
            LinearityTest linearity => [linearity with { Levels = ReadLevels(file) }],
            StratificationTest traverse => [traverse with { Points = ReadPoints(file) }],
            ParallelTest parallel => [parallel with { Pairs = ReadPairs(file) }],
            DriftCheck check => ReadChecks(file, (zero, span) => check with { Zero = zero, Span = span }),
            Qal3Check check => ReadChecks(file, (zero, span) => check with { Zero = zero, Span = span }),
            _ => throw new BadInputException(
                $"A test of type '{QualityIntake.TypeOf(test)}' has no table of data.",
                new Place(file.Name)
            ),
        };

    private static List<RataRun> ReadRuns(InputFile file) =>
        Read(file, [Reference, Measured, Used, Rejected, Minutes], time: null, RunOf);

    private static List<GasLevel> ReadLevels(InputFile file) =>
        Read(file, [Reference, Measured, Level], time: null, InjectionOf)
            .GroupBy(row => row.Level, row => row.Injection)
            .Select(injections => new GasLevel([.. injections]))
            .ToList();

    private static List<double> ReadPoints(InputFile file) =>
        Read(file, [Point], time: null, (table, row) => table.Number(row, Point));

    private static List<ParallelPair> ReadPairs(InputFile file) =>
        Read(file, [Reference, Measured, OptionalTime], OptionalTime, PairOf);

    private static List<QualityTest> ReadChecks(InputFile file, Func<CheckPoint, CheckPoint, QualityTest> withPoints)
    {
        return Read(file, [Time, .. Zero.All, .. Span.All], Time, CheckOf);

        QualityTest CheckOf(NamedColumns table, RowReader row)
        {
            var check = withPoints(Zero.Read(table, row), Span.Read(table, row));
            var time = table.Time(row, Time) ?? throw table.Refusal(row, Time, "This check has no time.");
            return check with { Id = null, Time = time };
        }
    }

    private static List<T> Read<T>(
        InputFile file,
        NamedColumn[] columns,
        NamedColumn? time,
        Func<NamedColumns, RowReader, T> readRow
    )
    {
        var rows = NamedColumns
            .In(file, columns, time, new Conventions())
            .SelectMany(table => table.Rows().Select(row => readRow(table, row)))
            .Take(MaxRows + 1)
            .ToList();
        if (rows.Count > MaxRows)
        {
            throw new TooLargeException($"A table of tests may have at most {MaxRows:N0} rows.", new Place(file.Name));
        }

        return rows;
    }

    private static RataRun RunOf(NamedColumns table, RowReader row) =>
        new(
            table.Number(row, Reference),
            table.Number(row, Measured),
            IsUsed(table, row),
            table.OptionalNumber(row, Minutes)
        );

    private static ParallelPair PairOf(NamedColumns table, RowReader row) =>
        new(table.Number(row, Reference), table.Number(row, Measured), table.Time(row, OptionalTime));

    // Injections alternate between the gases, so without a level's name its reference groups them.
    private static (string Level, Injection Injection) InjectionOf(NamedColumns table, RowReader row)
    {
        var name = table.Text(row, Level);
        var injection = new Injection(table.Number(row, Reference), table.Number(row, Measured));
        return (name.Length > 0 ? name : $"{injection.Reference}", injection);
    }

    private static bool IsUsed(NamedColumns table, RowReader row)
    {
        // A blank usually means "used". Where the other runs are only ticked, it may as well mean the opposite.
        var used = Flag(table, row, Used);
        if (used is null && OnlyTicksUsedRuns(table))
        {
            throw table.Refusal(row, Used, "Other runs are marked as used. Say 'yes' or 'no' for this one.");
        }

        return used != false && Flag(table, row, Rejected) != true;
    }

    private static bool OnlyTicksUsedRuns(NamedColumns table) =>
        table.HasAnyValue(Used)
        && table.Rows().Select(row => table.Text(row, Used).ToLowerInvariant()).All(text => text == "" || IsYes(text));

    private static bool? Flag(NamedColumns table, RowReader row, NamedColumn column)
    {
        var text = table.Text(row, column).ToLowerInvariant();
        return text switch
        {
            "" => null,
            _ when IsYes(text) => true,
            _ when IsNo(text) => false,
            _ => throw table.Refusal(row, column, $"{Quoted.Text(text)} must be 'yes' or 'no'."),
        };
    }

    private static bool IsYes(string text) => text is "yes" or "y" or "true" or "1" or "x";

    private static bool IsNo(string text) => text is "no" or "n" or "false" or "0";

    /// <summary>The three columns of a check at zero, or at span.</summary>
    private sealed record CheckColumns(NamedColumn Gas, NamedColumn AsFound, NamedColumn AsLeft)
    {
        public NamedColumn[] All => [Gas, AsFound, AsLeft];

        public static CheckColumns At(string point) =>
            new(
                new NamedColumn($"{point}Reference", true, $"{point}Ref", $"{point}Gas"),
                new NamedColumn($"{point}AsFound", true, $"{point}Found", $"{point}Measured", $"{point}Response"),
                new NamedColumn($"{point}AsLeft", false, $"{point}Left")
            );

        public CheckPoint Read(NamedColumns table, RowReader row) =>
            new(table.Number(row, Gas), table.Number(row, AsFound), table.OptionalNumber(row, AsLeft, allowText: true));
    }
}
