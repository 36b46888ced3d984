using System.Net;
using Ostwald.LocalSystem;
using Ostwald.LocalSystem.Processes;
using Ostwald.LocalSystem.Servers;
using Ostwald.SystemTests.Compatibility;

namespace Ostwald.SystemTests.Operating;

/// <summary>The procedure of docs/operations.md, on a system whose record no other test has tampered with.</summary>
[Collection(nameof(UpgradedSystem))]
public sealed class RestoreTests(UpgradedSystem upgraded)
{
    private Installation System => upgraded.Installation;

    private Api Admin => upgraded.Admin;

    [Fact]
    public async Task One_database_put_back_alone_is_detected_and_the_whole_backup_audits_clean_with_the_same_figures()
    {
        using var folder = Folder.Of("plain");
        var acquisition = System.Databases.ForSuperuser("Acquisition");
        await Admin.RegisterAsync(folder);
        await PrivatePostgres.RunAsync("pg_dump", acquisition, ["-Fc", "-f", folder["early.dump"]], Command.Cancel);
        var before = await Admin.LoadAsync(folder);
        var backup = System.Data.Combine("backup");
        await PrivatePostgres.RunAsync(
            "pg_basebackup",
            acquisition,
            ["-D", backup, "--checkpoint=fast"],
            Command.Cancel
        );
        await Programs.RunAsync([PrivatePostgres.Tool("pg_verifybackup"), backup], null, Command.Cancel);
        folder.EditRows("readings/P1.csv", (cells, _) => cells[1] = "380");
        await Admin.UploadAsync(folder, "P1", "&replace=true&reason=After%20the%20backup");
        Assert.NotEqual(
            before.Campaign("P1").Reduction(),
            (await Admin.ResultAsync(folder.Id)).Campaign("P1").Reduction()
        );

        await WithoutAsync([System["acquisition"]], () =>
            PrivatePostgres.RunAsync(
                "pg_restore",
                acquisition,
                ["--clean", "--single-transaction", folder["early.dump"]],
                Command.Cancel
            )
        );
        await Api.UntilAsync(
            async () =>
                (await Admin.GetAsync("system"))
                    .ToJsonString()
                    .Contains($"readings/{folder.Id}", StringComparison.Ordinal),
            "the loss to be found"
        );
        Assert.Contains(
            $"The owner of readings/{folder.Id} has lost events",
            (await Admin.Cli.RunAsync("status")).Output,
            StringComparison.Ordinal
        );
        Assert.Contains(
            $"readings/{folder.Id}",
            (await Admin.Cli.JsonAsync(1, "audit"))["problems"]!.ToJsonString(),
            StringComparison.Ordinal
        );
        await Admin.RefusesAsync(HttpMethod.Post, "system/rebuild", null, HttpStatusCode.Conflict, "has lost events");

        await WithoutAsync([.. Installation.Services.Select(service => System[service])], () =>
            WithoutAsync([System["postgres"]], () => RestoreAsync(backup))
        );
        await Api.UntilAsync(
            async () => (bool?)(await upgraded.TryStatusAsync())?["healthy"] == true,
            "the system to be healthy"
        );
        Figures.Same(before, await Admin.ResultAsync(folder.Id));
        await Admin.Cli.JsonAsync("audit", "--deep");
    }

    private static async Task WithoutAsync(Child[] children, Func<Task> meanwhile)
    {
        await Task.WhenAll(children.Select(child => child.StopAsync()));
        await meanwhile();
        await Task.WhenAll(children.Select(child => child.EnsureReadyAsync(Command.Cancel)));
    }

    // The queues may hold messages about events that the backup does not have.
    private async Task RestoreAsync(string backup)
    {
        var data = System.Data.Combine("postgres/data");
        await Programs.RunAsync(["chown", "-R", $"--reference={data}", backup], null, Command.Cancel);
        Directory.Delete(data, recursive: true);
        Directory.Move(backup, data);
        foreach (var queue in Queues.All)
        {
            await System.Queues.OnChannelAsync(
                channel =>
                    channel.QueueDeleteAsync(queue, ifUnused: false, ifEmpty: false, cancellationToken: Command.Cancel),
                Command.Cancel
            );
        }
    }
}
