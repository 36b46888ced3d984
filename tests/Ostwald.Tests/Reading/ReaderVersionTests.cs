using System.Security.Cryptography;
using System.Text;
using Ostwald.Audit.Replaying;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Exports;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Production;
using Ostwald.Readings.Record;
using Ostwald.Tables.Files;

namespace Ostwald.Tests.Reading;

public sealed class ReaderVersionTests : IBlobSource, IDisposable
{
    private const string NoHeader = "This sheet has rows of data and no header.";

    private static readonly byte[] Serials = Encoding.UTF8.GetBytes(
        $"time,N2O,FLOW\n{TestReaders.JustBeforeEight},900,60\n"
    );

    private readonly Dictionary<string, byte[]> blobs = [];
    private readonly Folder folder = new();

    [Theory]
    [InlineData("2011-05-15,,60|2011-05-16,910,60")]
    [InlineData("2011-05-15,shutdown,|2011-05-16,910,60")]
    public void A_production_sheet_without_a_header_that_version_1_skipped_is_refused(string second)
    {
        var file = InputFile.Of("log", TestReaders.Workbook("date,tonnes,strength|2011-05-14,900,60", second));
        var underFirst = ProductionReader.Read(file with { Reader = ReaderVersion.First }, Export.Usual);
        Assert.Equal([new ProductionDay(new DateOnly(2011, 5, 14), 900, 60)], underFirst);
        AssertRefused(NoHeader, () => ProductionReader.Read(file, Export.Usual));
    }

    [Theory]
    [InlineData("2011-05-15,91%")]
    [InlineData("2011-05-15,91%,60%")]
    public void A_readings_sheet_without_a_header_that_version_1_skipped_is_refused(string second)
    {
        var file = InputFile.Of("export", TestReaders.Workbook("time,N2O,FLOW|2011-05-14,900,60", second));
        Assert.Single(ExportReader.Read(file with { Reader = ReaderVersion.First }, Export.Usual, _ => { }));
        AssertRefused(NoHeader, () => ExportReader.Read(file, Export.Usual, _ => { }));
    }

    [Fact]
    public void A_header_whose_tags_have_no_value_column_is_refused() =>
        Assert.Contains(
            "line 1: This header has no column of values",
            Export.Refusal(Export.Usual, "Unit 1,,N2O\ntime,Value,Quality\n2011-05-14 00:00,900,Good\n"),
            StringComparison.Ordinal
        );

    [Fact]
    public async Task Inspect_refuses_a_file_that_has_only_times()
    {
        var file = folder.Write("times.csv", "time\n2011-05-14 00:00\n2011-05-14 01:00\n");
        await Command.Offline.RefusesAsync(["inspect", file], "times.csv", "no column of readings");
    }

    // Warsaw is two hours ahead of UTC on that day.
    [Theory]
    [InlineData(null, "2001-05-15 05:00 900 60")]
    [InlineData(2, "2001-05-15 05:00 900 60")]
    [InlineData(900, "2001-05-15 06:00 900 60")]
    public void Replay_reads_a_file_under_its_recorded_version_and_not_under_the_latest(int? version, string hour)
    {
        var (readings, difference) = Replayer(TestReaders.OfLaterRelease).Recompute(Imported(Serials, version));
        Assert.Null(difference);
        Assert.Equal([hour], readings.Hours.Shown());
    }

    [Fact]
    public void Replay_reads_a_production_log_of_the_first_release_under_version_1()
    {
        var content = TestReaders.Workbook("date,tonnes|2011-05-14,900", "2011-05-15,shutdown|2011-05-16,910");
        var logged = new ProductionLogged([new(new DateOnly(2011, 5, 14), 900)], "log.xlsx", Keep(content));
        var record = Folded(new MappingSet(Export.Usual), logged);
        Assert.Null(Replayer(ReaderVersions.Released).Recompute(record).Difference);
    }

    [Fact]
    public void Replay_says_that_a_file_read_by_a_later_version_needs_a_later_release() =>
        AssertRefused("export.csv: This file was read by version 900 of the reader", () =>
            Replayer(ReaderVersions.Released).Recompute(Imported(Serials, 900))
        );

    [Fact]
    public void A_file_that_is_read_again_keeps_its_place_before_the_file_that_corrected_it()
    {
        var first = new FileImported("first.csv", "a", 1, Overrides: false, []);
        var correction = new FileImported("correction.csv", "b", 1, Overrides: true, []);
        var record = Folded(first, correction, first with { ReaderVersion = 2, IsReread = true });
        Assert.Equal(
            [("first.csv", 2), ("correction.csv", null)],
            record.Sources.Cast<FileImported>().Select(file => (file.Name, file.ReaderVersion))
        );
    }

    [Fact]
    public void A_log_read_again_changes_adds_and_withdraws_its_own_days_and_leaves_corrected_ones()
    {
        ProductionDay[] before = [Day(1, 100), Day(2, 200), Day(3, 300), Day(4, 400), Day(5, 500), Day(6, 600)];
        ProductionDay[] now = [Day(1, 100), Day(2, 222), Day(4, 444), Day(5, 555), Day(7, 777)];
        var log = new ProductionLogged(before, "log.csv", "a");
        var corrections = new ProductionLogged([Day(4, 410), Day(6, 610)]);
        var record = Folded(log, corrections, new ProductionWithdrawn([Day(5, 0).Date]));

        var reread = ProductionReread.Of(record, log, before, now);
        Assert.Equal([Day(2, 222), Day(7, 777)], reread.Changed);
        Assert.Equal([Day(3, 0).Date], reread.Withdrawn);
    }

    [Fact]
    public void A_log_read_again_may_not_change_a_day_that_came_from_elsewhere()
    {
        var log = new ProductionLogged([Day(1, 100)], "log.csv", "a");
        var record = Folded(log, new ProductionLogged([Day(2, 200)]));
        AssertRefused("2011-05-02 is now read as 222 t", () =>
            ProductionReread.Of(record, log, log.Days, [Day(1, 100), Day(2, 222)])
        );
    }

    public bool CopyTo(string sha256, Stream target)
    {
        target.Write(blobs[sha256]);
        return true;
    }

    public void Dispose() => folder.Dispose();

    private static ProductionDay Day(int dayOfMay, double tonnes) => new(new DateOnly(2011, 5, dayOfMay), tonnes);

    private static ReadingsRecord Folded(params object[] events) =>
        events.Aggregate(ReadingsRecord.Stream.Empty, ReadingsRecord.Stream.Evolve);

    private static void AssertRefused(string cause, Func<object> read) =>
        Assert.Contains(cause, Assert.ThrowsAny<BadInputException>(read).Message, StringComparison.Ordinal);

    private RawReadings Replayer(ReaderVersions readers) =>
        new(this, () =>
            new FileStream(folder[$"{Guid.NewGuid()}"], FileMode.Create, FileAccess.ReadWrite, FileShare.ReadWrite)
        )
        {
            Readers = readers,
        };

    private string Keep(byte[] content)
    {
        var sha256 = Convert.ToHexStringLower(SHA256.HashData(content));
        blobs[sha256] = content;
        return sha256;
    }

    private ReadingsRecord Imported(byte[] content, int? version)
    {
        const string Name = "export.csv";
        using var sorter = new HourSorter(Export.Usual, [], () => new MemoryStream());
        var reader = TestReaders.OfLaterRelease.Recorded(version, Name);
        var tables = sorter.Read(InputFile.Of(Name, content) with { Reader = reader });
        long[] hours = [.. sorter.HourStarts()];
        return Folded(
            new MappingSet(Export.Usual),
            new FileImported(Name, Keep(content), content.Length, Overrides: false, tables) { ReaderVersion = version },
            new HoursStored(
                hours,
                [.. hours.Select(sorter.Encoded).Select(Keep)],
                HourBatch.Of([.. hours.Select(sorter.Means)])
            )
        );
    }
}
