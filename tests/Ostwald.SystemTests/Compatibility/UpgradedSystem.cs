using System.Net;
using System.Text.Json.Nodes;
using Ostwald.LocalSystem;
using Ostwald.LocalSystem.Servers;

namespace Ostwald.SystemTests.Compatibility;

/// <summary>
/// This release, started on the databases that release 0.1.0 wrote. Reporting's is not kept, since it fills its own.
/// </summary>
[CollectionDefinition(nameof(UpgradedSystem), DisableParallelization = true)]
public sealed class UpgradedSystem : IAsyncLifetime, ICollectionFixture<UpgradedSystem>
{
    private readonly Folder folder = new();

    public static string Stored { get; } = Repository.At("tests/Ostwald.SystemTests/Compatibility/0.1.0");

    public Installation Installation { get; private set; } = null!;

    internal Api Admin => new(Installation.Url, Installation.Token);

    internal async Task<JsonNode?> TryStatusAsync() =>
        await Admin.StatusAsync("system") == HttpStatusCode.OK ? await Admin.GetAsync("system") : null;

    public async ValueTask InitializeAsync() =>
        Installation = await Installation.StartAsync(
            new InstallationOptions(folder["system"]) { Restore = RestoreAsync },
            default
        );

    public async ValueTask DisposeAsync()
    {
        await (Installation?.DisposeAsync() ?? default);
        folder.Dispose();
    }

    private static Task RestoreAsync(Databases databases) =>
        Task.WhenAll(
            Installation
                .Services.Where(Databases.HasOwner)
                .Select(service =>
                    PrivatePostgres.RunAsync(
                        "pg_restore",
                        databases.ForOwner(service),
                        ["--no-owner", "--no-privileges", "--exit-on-error", Path.Combine(Stored, $"{service}.dump")],
                        default
                    )
                )
        );
}
