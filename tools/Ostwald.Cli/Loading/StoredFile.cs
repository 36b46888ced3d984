using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Server;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Cli.Loading;

/// <summary>The argument that names one of a plant's stored files.</summary>
internal static class StoredFile
{
    public static Argument<string> Argument { get; } =
        new("FILE") { Description = "A stored file's name, or its SHA-256." };

    public static async Task<string> HashAsync(Gateway gateway, ParseResult parsed)
    {
        var nameOrHash = parsed.GetValue(Argument)!;
        var stored = await gateway.GetAsync<List<OriginalFile>>(
            Gateway.Path($"plants/{parsed.GetValue(Common.Plant)}/files")
        );
        var hashes = stored
            .Where(file => file.Name == nameOrHash || file.Sha256 == nameOrHash)
            .Select(file => file.Sha256)
            .Distinct()
            .ToList();
        return hashes switch
        {
            [var only] => only,
            [] => throw new BadInputException(
                $"The plant has no stored file {Quoted.Text(nameOrHash)}. 'ostwald history' names those that it has."
            ),
            _ => throw new BadInputException(
                $"{hashes.Count} stored files are called {Quoted.Text(nameOrHash)}. "
                    + $"Give the SHA-256 of one: {string.Join(", ", hashes)}."
            ),
        };
    }
}
