using System.CommandLine;
using System.Security.Cryptography;
using Ostwald.Cli.Calculating;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Cli.Loading;

internal static class Load
{
    private const int TestsPerRequest = 5000;
    private const string UsualReason = "Loaded from plant.json";

    public static Command Command()
    {
        var (folder, methodology, notes) = (Verb.Folder(), Verb.Methodology(), Calculate.Notes());
        var reason = new Option<string?>("--reason")
        {
            Description = "Why the folder differs from the record. Needed to correct a test, or with --replace.",
        };
        var replace = new Option<bool>("--replace")
        {
            Description = "Let the folder's readings and production correct stored values.",
        };
        var withNotes = false;
        return new Verb(
            "load",
            "Send a plant folder to the system, wait, and print its result. Loading it again changes nothing.",
            "load my-plant",
            "load my-plant --replace --reason 'Flow meter factor corrected'"
        )
        {
            folder,
            reason,
            replace,
            methodology,
            notes,
        }.PrintsAsync(
            parsed =>
                Show.ProgressAsync(async progress =>
                {
                    withNotes = parsed.GetValue(notes);
                    using var gateway = new Gateway();
                    var plant = new PlantFolder(parsed.GetRequiredValue(folder));
                    Contracts.Refusals.BadInputException.Unless(
                        !parsed.GetValue(replace) || parsed.GetValue(reason) is not null,
                        "--replace",
                        "Correcting stored values needs a --reason."
                    );

                    // Read whole first, so that a folder with a bad file is refused before any of it is stored.
                    Methodology.Named(parsed.GetValue(methodology) ?? plant.Plant.Methodology);
                    var inputs = plant.Read(progress);
                    await SendAsync(gateway, plant, parsed.GetValue(reason), parsed.GetValue(replace), progress);
                    progress("Waiting for the result", 1);
                    var result = await CurrentAsync(gateway, plant.Plant.Id, parsed.GetValue(methodology));
                    if (
                        await BeyondFolder.WarningAsync(
                            gateway,
                            inputs,
                            () => plant.ReadingFiles.Append(plant.ProductionFile).OfType<string>().Select(HashOf),
                            result
                        ) is
                        { } warning
                    )
                    {
                        await Console.Error.WriteLineAsync($"ostwald: warning: {warning}");
                    }

                    return result with
                    {
                        Inputs = null,
                        Behind = null,
                    };
                }),
            result => ResultView.Print(result, withNotes)
        );
    }

    public static Command Results()
    {
        var (plant, methodology) = (Verb.Plant(), Verb.Methodology());
        return new Verb(
            "results",
            "Print a plant's current result from the system, with the inputs that it pins.",
            "results my-plant"
        )
        {
            plant,
            methodology,
        }.PrintsAsync(
            async parsed =>
            {
                using var gateway = new Gateway();
                return await CurrentAsync(gateway, parsed.GetRequiredValue(plant), parsed.GetValue(methodology));
            },
            result => ResultView.Print(result, withNotes: true)
        );
    }

    private static async Task<PlantResult> CurrentAsync(Gateway gateway, string plant, string? methodology)
    {
        const int Tries = 10;
        for (var attempt = 0; attempt < Tries; attempt++)
        {
            var path = methodology is null
                ? Gateway.Path($"plants/{plant}/results", ("wait", 30))
                : Gateway.Path($"plants/{plant}/calculation", ("methodology", methodology));
            if (await gateway.GetAsync<PlantResult>(path) is { Behind: not true } result)
            {
                return result;
            }

            await Task.Delay(TimeSpan.FromSeconds(attempt));
        }

        throw new UnreachableException(
            $"Everything sent is stored, but the result of {plant} is still behind. Is a service down? Try 'ostwald results {plant}' later."
        );
    }

    private static async Task SendAsync(
        Gateway gateway,
        PlantFolder folder,
        string? reason,
        bool replace,
        Action<string, double> progress
    )
    {
        var id = folder.Plant.Id;
        await gateway.SendAsync<Receipt>(
            HttpMethod.Put,
            Gateway.Path($"plants/{id}", ("reason", reason ?? UsualReason)),
            folder.Plant
        );
        foreach (
            var tests in folder
                .Quality.Tests.Chunk(TestsPerRequest)
                .DefaultIfEmpty([])
                .Where(_ => folder.QualityFile is not null)
        )
        {
            await gateway.SendAsync<TestReceipt>(
                HttpMethod.Post,
                Gateway.Path($"plants/{id}/quality", ("reason", reason)),
                folder.Quality with
                {
                    Tests = tests,
                }
            );
        }

        foreach (var test in folder.Quality.Tests.Where(test => test.ReportFile is not null))
        {
            var report = LocalFiles.Beside(folder.QualityFile!, test.ReportFile!);
            await gateway.SendAsync<Receipt>(
                HttpMethod.Post,
                Gateway.Path($"plants/{id}/tests/reports", ("test", test.Id), ("name", Path.GetFileName(report))),
                () => (Stream)LocalFiles.Open(report)
            );
        }

        (string, object?)[] About(string file) =>
            [("name", Path.GetFileName(file)), ("replace", replace), ("reason", reason)];
        if (folder.ProductionFile is { } log)
        {
            await gateway.SendAsync<Receipt>(HttpMethod.Post, Gateway.Path($"plants/{id}/production", About(log)), () =>
                (Stream)LocalFiles.Open(log)
            );
        }

        var stored = replace
            ? []
            : (await gateway.GetAsync<List<OriginalFile>>(Gateway.Path($"plants/{id}/files")))
                .Select(file => file.Sha256)
                .ToHashSet();
        var bar = new FileProgress(folder.ReadingFiles, "Sending", progress);
        foreach (var file in folder.ReadingFiles.Where(file => stored.Count == 0 || !stored.Contains(HashOf(file))))
        {
            // The folder as a whole has been checked for missing columns, which no single file can be.
            await gateway.SendAsync<ImportReport>(
                HttpMethod.Post,
                Gateway.Path($"plants/{id}/readings", [.. About(file), ("partial", true)]),
                () => bar.Open(file)
            );
        }
    }

    private static string HashOf(string file)
    {
        using var content = new BufferedStream(LocalFiles.Open(file), 1 << 20);
        return Convert.ToHexStringLower(SHA256.HashData(content));
    }
}
