using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using Ostwald.Acquisition.Corrections;
using Ostwald.Acquisition.Readings;
using Ostwald.Contracts.Readings;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Production;
using Ostwald.Readings.Record;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;
using Ostwald.Tables.Files;

namespace Ostwald.SystemTests.Loading;

/// <summary>The test itself writes to Acquisition's database, as a replica of an earlier or a later release.</summary>
public sealed class RereadTests(RunningSystem system) : IAsyncLifetime
{
    private const string Header = "time,N2O,STACK_FLOW";
    private const string NoHeader = "This sheet has rows of data and no header.";

    private static readonly Authorship By = new("another-release", "A test");

    private readonly Folder folder = Folder.Of("plain");
    private WebApplication replica = null!;

    private Api Admin => system.Admin;

    private string Plant => $"plants/{folder.Id}";

    private EventStore Store => replica.Services.GetRequiredService<EventStore>();

    public async ValueTask InitializeAsync()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Configuration["ConnectionStrings:Database"] = system.Installation.Databases.ForService("Acquisition");
        builder.Services.AddSingleton(TimeProvider.System);
        builder.AddStore([ReadingsRecord.Stream.Unpublished()]);
        replica = builder.Build();
        await Admin.LoadAsync(folder);
    }

    public async ValueTask DisposeAsync()
    {
        await replica.Services.GetRequiredService<NpgsqlDataSource>().DisposeAsync();
        await replica.DisposeAsync();
        folder.Dispose();
    }

    [Fact]
    public async Task Files_that_only_version_1_accepts_stay_as_they_were_read()
    {
        var export = TestReaders.Workbook($"{Header}|2001-05-14 00:00,900,60", "2001-05-15 00:00,91%");
        var log = TestReaders.Workbook("date,tonnes|2001-05-14,900", "2001-05-15,shutdown|2001-05-16,910");
        await Admin.RefusesAsync(HttpMethod.Post, $"{Plant}/production", log, HttpStatusCode.BadRequest, NoHeader);
        await ImportAsFirstReleaseAsync("old.xlsx", export);
        await LogAsFirstReleaseAsync("log.xlsx", log);

        Assert.False(
            (bool)(await Admin.PostAsync($"{Plant}/readings?partial=true&replace=true&reason=r", export))["changed"]!
        );
        Assert.False((bool)(await Admin.PostAsync($"{Plant}/production", log))["changed"]!);
        await Admin.Cli.RefusesAsync(["reread", folder.Id, "old.xlsx", "--reason", "Upgraded"], NoHeader);
        await Admin.Cli.RefusesAsync(["reread", folder.Id, "log.xlsx", "--reason", "Upgraded"], NoHeader);
        await Admin.RegisterAsync(WithAnotherMapping());

        Assert.Equal(
            (1, 1, 3),
            (await VersionOfAsync("old.xlsx"), await VersionOfAsync("log.xlsx"), await VersionOfAsync("P1.csv"))
        );
        await AssertBundleVerifiesAsync();
    }

    [Fact]
    public async Task A_file_is_read_again_once_with_a_reason_that_the_history_keeps()
    {
        var export = Encoding.UTF8.GetBytes($"{Header}\n2001-05-14 00:00,900,60\n");
        await ImportAsFirstReleaseAsync("old.csv", export);
        await LogAsFirstReleaseAsync("log.csv", "date,tonnes\n2001-05-14,900\n"u8.ToArray());
        var route = $"{Plant}/files/{Blobs.HashOf(export)}/reread";
        await Admin.RefusesAsync(HttpMethod.Post, route, null, HttpStatusCode.BadRequest, "reason");
        await Admin.RefusesAsync(
            HttpMethod.Post,
            $"{Plant}/files/0/reread?reason=r",
            null,
            HttpStatusCode.NotFound,
            "no file"
        );

        foreach (var name in new[] { "old.csv", "log.csv" })
        {
            string[] reread = ["reread", folder.Id, name, "--reason", "Upgraded"];
            var first = await Admin.Cli.JsonAsync(reread);
            Assert.Equal(
                (true, 0, 0),
                ((bool)first["changed"]!, (int)first["storedHours"]!, (int)first["changedDays"]!)
            );
            Assert.False((bool)(await Admin.Cli.JsonAsync(reread))["changed"]!);
            Assert.Equal(3, await VersionOfAsync(name));
        }

        var history = (await Admin.Cli.RunAsync("history", folder.Id)).Output;
        Assert.Contains("because: Upgraded", history, StringComparison.Ordinal);
        Assert.Contains("Read old.csv again under version 3 of the reader", history, StringComparison.Ordinal);
        await AssertBundleVerifiesAsync();
    }

    [Fact]
    public async Task A_later_version_moves_an_hour_and_this_release_then_says_that_it_lacks_that_version()
    {
        var sha256 = await UploadAsync($"{Header}\n{TestReaders.JustBeforeEight},900,60\n");
        Assert.Equal([(7, 900)], await MorningAsync());

        await RereadAsLaterReleaseAsync(sha256);
        Assert.Equal([(8, 900)], await MorningAsync());

        const string Cause = "read by version 900 of the reader";
        var plant = WithAnotherMapping().Json("plant.json");
        await Admin.RefusesAsync(HttpMethod.Put, $"{Plant}?reason=r", plant, HttpStatusCode.Conflict, Cause);
        await Admin.RefusesAsync(
            HttpMethod.Post,
            $"{Plant}/files/{sha256}/reread?reason=r",
            null,
            HttpStatusCode.Conflict,
            Cause
        );
    }

    [Fact]
    public async Task A_file_read_again_stores_only_the_hours_that_differ_and_undoes_no_correction()
    {
        var sha256 = await UploadAsync($"{Header}\n{TestReaders.JustBeforeEight},900,60\n37026.375,500,60\n");
        await UploadAsync($"{Header}\n2001-05-15 07:00,800,60\n2001-05-15 09:00,555,60\n", "&replace=true&reason=r");

        var report = await RereadAsLaterReleaseAsync(sha256);
        Assert.Equal(2, report.StoredHours);
        Assert.Equal([(7, 800), (8, 900), (9, 555)], await MorningAsync());
    }

    [Fact]
    public async Task A_file_that_version_1_misread_blocks_its_campaign_until_it_is_read_again_and_old_bundles_verify()
    {
        await ImportAsFirstReleaseAsync("flags.csv", FlaggedExport());
        await LogAsFirstReleaseAsync("log.csv", "date,tonnes,strength\n2008-11-20,500,\n"u8.ToArray());
        await AssertBundleVerifiesAsync();
        File.Move(folder["bundle.zip"], folder["before.zip"]);

        // A change of mapping starts the check that a new release makes when it starts.
        await Admin.RegisterAsync(WithAnotherMapping());
        await Api.UntilAsync(async () => (await MisreadAsync()).Count == 2, "both files to be doubted");
        var findings = await MisreadAsync();
        Assert.All(findings, finding =>
            Assert.Equal(
                ("blocking", "P1"),
                ($"{finding["severity"]}", $"{finding["campaign"] ?? finding["campaigns"]![0]}")
            )
        );
        Assert.Contains(findings, finding =>
            $"{finding["message"]}".Contains(
                "'flags.csv'. Today's gives other readings in 1 hours",
                StringComparison.Ordinal
            )
        );
        await Command.Offline.JsonAsync("verify", folder["before.zip"]);
        await AssertBundleVerifiesAsync();

        await Admin.Cli.JsonAsync("reread", folder.Id, "flags.csv", "--reason", "Its flags were ignored");
        await Admin.Cli.JsonAsync("withdraw", folder.Id, "log.csv", "--reason", "It has no strength");
        Assert.Empty(await MisreadAsync());
        Figures.Match(folder.Json("expected/am0034-v5.json"), await Admin.ResultAsync(folder.Id));
        await AssertBundleVerifiesAsync();
    }

    // A zero that is marked bad, in an hour of P1 that has a reading already.
    private static byte[] FlaggedExport() => "Tag,time,Value,DataQuality\nN2O,2008-11-20 10:30,0,Bad\n"u8.ToArray();

    private async Task<List<JsonNode>> MisreadAsync() =>
        [
            .. (await Admin.ResultAsync(folder.Id))["findings"]!
                .AsArray()
                .OfType<JsonNode>()
                .Where(finding => $"{finding["code"]}" == "file-misread"),
        ];

    private Folder WithAnotherMapping() =>
        folder.EditJson("plant.json", plant => plant["readings"]!["channels"]!["n2o"]!["max"] = 5000);

    private async Task<string> UploadAsync(string export, string query = "") =>
        (string)(await Admin.PostAsync($"{Plant}/readings?name=serials.csv&partial=true{query}", export))["sha256"]!;

    private Task<RereadReport> RereadAsLaterReleaseAsync(string sha256) =>
        new RereadFile(Store, TestReaders.OfLaterRelease, folder.Id, sha256).RunAsync(By, Command.Cancel);

    /// <summary>The local hour and the N2O mean of each stored hour of 15 May 2001, from 06:00 to 10:00.</summary>
    private async Task<List<(int Hour, double N2o)>> MorningAsync()
    {
        var record = await Store.ReadPlantAsync(folder.Id, Command.Cancel);
        var midnight = new DateTimeOffset(2001, 5, 15, 0, 0, 0, TimeSpan.FromHours(2));
        var morning = new List<(int, double)>();
        for (var hour = 6; hour < 10; hour++)
        {
            if (record.Readings.Hours.Find(midnight.AddHours(hour).ToUnixTimeSeconds()) is { } means)
            {
                morning.Add((hour, means.Means[(int)Channel.N2o]));
            }
        }

        return morning;
    }

    private async Task<int> VersionOfAsync(string name)
    {
        var files = (await Admin.GetAsync($"{Plant}/files")).AsArray();
        return (int)files.Single(file => (string?)file!["name"] == name)!["readerVersion"]!;
    }

    private async Task AssertBundleVerifiesAsync()
    {
        await Admin.ResultAsync(folder.Id);
        await Admin.Cli.JsonAsync("export", folder.Id, "P2", "--bundle", folder["bundle.zip"]);
        await Command.Offline.JsonAsync("verify", folder["bundle.zip"]);
    }

    private Task ImportAsFirstReleaseAsync(string name, byte[] content) =>
        WriteAsFirstReleaseAsync(name, content, async (record, connection, file) =>
        {
            using var sorter = new HourSorter(record.Mapping!, [], Upload.Scratch);
            var tables = sorter.Read(file);
            var hours = await new StoredHours(connection, folder.Id, record).MergeAsync(sorter, false, Command.Cancel);
            return [new FileImported(name, Blobs.HashOf(content), content.Length, false, tables), .. hours];
        });

    private Task LogAsFirstReleaseAsync(string name, byte[] content) =>
        WriteAsFirstReleaseAsync(name, content, (record, _, file) =>
        {
            var days = ProductionReader.Read(file, record.Mapping!);
            var logged = new ProductionLogged(days, name, Blobs.HashOf(content), record.Mapping);
            return Task.FromResult<IEnumerable<object>>([logged]);
        });

    private async Task WriteAsFirstReleaseAsync(
        string name,
        byte[] content,
        Func<ReadingsRecord, NpgsqlConnection, InputFile, Task<IEnumerable<object>>> decide
    )
    {
        async Task<IEnumerable<object>> DecideAsync(ReadingsRecord record, NpgsqlConnection connection)
        {
            using var upload = new Upload();
            upload.Append(content);
            await Blobs.PutAsync(connection, folder.Id, upload, Command.Cancel);
            return await decide(record, connection, InputFile.Of(name, content) with { Reader = ReaderVersion.First });
        }

        await Store.WriteAsync(ReadingsRecord.Stream, folder.Id, By, DecideAsync, Command.Cancel);
    }
}
