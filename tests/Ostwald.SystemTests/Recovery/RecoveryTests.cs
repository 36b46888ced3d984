using System.Net;
using Npgsql;
using Ostwald.LocalSystem;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.SystemTests.Recovery;

public sealed class RecoveryTests(RunningSystem system)
{
    private Api Admin => system.Admin;

    [Theory]
    [InlineData("drop schema public cascade")]
    [InlineData("truncate copies")]
    public async Task With_its_database_emptied_Reporting_rebuilds_itself(string emptying)
    {
        using var folder = Folder.Of("plain");
        var before = await Admin.LoadAsync(folder);
        await system.WithoutAsync(["reporting"], () => system.SqlAsync("Reporting", emptying));
        Figures.Same(before, await Admin.ResultAsync(folder.Id));
    }

    [Fact]
    public async Task With_a_service_down_results_say_that_they_are_behind_and_a_lost_queue_heals()
    {
        using var folder = Folder.Of("plain");
        File.Move(folder["readings/P3.csv"], folder["P3.csv"]);
        await Admin.LoadAsync(folder);
        File.Move(folder["P3.csv"], folder["readings/P3.csv"]);
        await system.WithoutAsync(["operatingenvelope", "rabbitmq"], async () =>
        {
            Assert.True((bool)(await Admin.UploadAsync(folder, "P3"))["changed"]!);
            Assert.True((bool)(await Admin.GetAsync($"plants/{folder.Id}/results"))["behind"]!);
            Directory.Delete(system.Installation.Rabbit!.DataFolder, recursive: true);
        });
        Figures.Match(folder.Json("expected/am0034-v5.json"), await Admin.ResultAsync(folder.Id));
    }

    [Fact]
    public async Task With_the_database_down_callers_get_503_and_nothing_acknowledged_is_lost()
    {
        using var folder = Folder.Of("plain");
        var before = await Admin.LoadAsync(folder);
        await system.WithoutAsync(["postgres"], async () =>
        {
            await Api.UntilAsync(
                async () => await Admin.StatusAsync($"plants/{folder.Id}") != HttpStatusCode.OK,
                "PostgreSQL's backends to end"
            );
            await Admin.RefusesAsync(
                HttpMethod.Get,
                $"plants/{folder.Id}",
                null,
                HttpStatusCode.ServiceUnavailable,
                "cannot be reached"
            );
        });
        await Api.UntilAsync(
            async () => await Admin.StatusAsync($"plants/{folder.Id}/campaigns/P1/replay") == HttpStatusCode.OK,
            "the services to reconnect"
        );
        Figures.Same(before, await Admin.Cli.JsonAsync("load", folder.Path));
    }

    [Fact]
    public void A_connection_that_dies_in_its_handshake_is_an_outage_and_a_refused_statement_is_not()
    {
        var brokenHandshake = new NpgsqlException("Additional unencrypted data received after SSL negotiation");
        var refusedStatement = new PostgresException("permission denied", "ERROR", "ERROR", "42501");
        Assert.True(Problems.IsOutage(brokenHandshake));
        Assert.False(Problems.IsOutage(refusedStatement));
    }

    [Fact]
    public async Task Each_service_has_a_database_that_the_others_cannot_open()
    {
        var services = Installation.Services;
        foreach (var (index, service) in services.Index())
        {
            var other = services[(index + 1) % services.Count];
            await using var connection = new NpgsqlConnection(
                $"{system.Installation.Databases.ForService(service)};Database={other.ToLowerInvariant()}"
            );
            var refusal = await Assert.ThrowsAsync<PostgresException>(() => connection.OpenAsync(Command.Cancel));
            Assert.Equal(PostgresErrorCodes.InsufficientPrivilege, refusal.SqlState);
        }
    }
}
