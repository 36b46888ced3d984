using System.Diagnostics;
using System.IO.Compression;
using System.Text;

namespace Ostwald.Tests.Fuzzing;

/// <summary>
/// Tries damaged inputs, each made from its own seed. FUZZ_SECONDS runs for that long from a random seed, in place of
/// the usual few rounds.
/// </summary>
internal static class Fuzzer
{
    private const int MostFaultsListed = 12;

    // What means something to a parser.
    private const string PieceList =
        "0|1|9|24|192|-1|1e308|2147483647|99999999999999999999|,|;|\t| |  |\"|\n|\r\n|.|:|-|+|/|T|Z|(|)|[|]|%|<|>|\0"
        + "|PM|오후|時|UTC|CET|Bad|K|ppm|N2O|time|Value|٣|null";

    private static readonly byte[][] Pieces = Array.ConvertAll(PieceList.Split('|'), Encoding.UTF8.GetBytes);

    /// <param name="attempt">Gives whether the input was accepted. Any exception but a refusal is a fault.</param>
    /// <param name="onceFailed">The seeds of inputs that have shown a fault. They are always tried.</param>
    public static void Run(int rounds, int[] onceFailed, Func<Random, bool> attempt)
    {
        Array.ForEach(onceFailed, seed => attempt(new Random(seed)));
        var seconds = int.Parse(Environment.GetEnvironmentVariable("FUZZ_SECONDS") ?? "0");
        var firstSeed = seconds > 0 ? Random.Shared.Next(1 << 30) : 0;
        var clock = Stopwatch.StartNew();
        var faults = new Dictionary<string, string>();
        var accepted = 0;
        var round = 0;
        for (; seconds > 0 ? clock.Elapsed.TotalSeconds < seconds : round < rounds; round++)
        {
            var random = new Random(firstSeed + round);
            if (Record.Exception(() => accepted += attempt(random) ? 1 : 0) is { } fault)
            {
                var place = fault
                    .StackTrace?.Split('\n')
                    .FirstOrDefault(line => line.Contains("Ostwald", StringComparison.Ordinal));
                faults.TryAdd($"{fault.GetType()} {place}", $"Seed {firstSeed + round}: {fault}");
            }
        }

        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{round:N0} inputs from seed {firstSeed}, {accepted:N0} accepted."
        );
        Assert.True(faults.Count == 0, string.Join("\n\n", faults.Values.Take(MostFaultsListed)));
        Assert.InRange(accepted, 1, round - 1);
    }

    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];

    /// <summary>Makes up to four edits. Half fall near the start, where the headers are.</summary>
    public static byte[] Damage(this Random random, byte[] original)
    {
        var bytes = original.ToList();
        for (var edits = random.Next(1, 5); edits > 0 && bytes.Count > 0; edits--)
        {
            var at = random.Next(random.Next(2) == 0 ? Math.Min(bytes.Count, 300) : bytes.Count);
            var length = Math.Min(random.Next(random.Next(8) == 0 ? 200 : 6), bytes.Count - at);
            switch (random.Next(6))
            {
                case 0:
                    bytes[at] ^= (byte)(1 << random.Next(8));
                    break;
                case 1:
                    bytes.RemoveRange(at, random.Next(10) == 0 ? bytes.Count - at : length);
                    break;
                case 2:
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                    break;
                default:
                    bytes.RemoveRange(at, random.Next(2) * length);
                    bytes.InsertRange(at, random.Pick(Pieces));
                    break;
            }
        }

        return [.. bytes];
    }

    public static Dictionary<string, byte[]> Unzip(byte[] zip)
    {
        using var archive = new ZipArchive(new MemoryStream(zip));
        return archive.Entries.ToDictionary(
            entry => entry.FullName,
            entry =>
            {
                using var content = new MemoryStream();
                entry.Open().CopyTo(content);
                return content.ToArray();
            }
        );
    }

    public static byte[] Zip(Dictionary<string, byte[]> files)
    {
        using var zip = new MemoryStream();
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                using var entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(content);
            }
        }

        return zip.ToArray();
    }
}
