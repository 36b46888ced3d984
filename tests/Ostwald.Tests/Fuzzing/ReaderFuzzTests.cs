using System.Text;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Exports;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Mappings;
using Ostwald.Readings.Production;
using Ostwald.Tables.Files;
using Ostwald.Tables.Json;

namespace Ostwald.Tests.Fuzzing;

public sealed class ReaderFuzzTests
{
    private const string Log = "date,tonnes,concentrationPercent\n2008-06-20,677.7,55.6\n21/06/2008,\"1,890.6\",57%\n";

    [Fact]
    public void A_damaged_file_is_read_or_refused_with_its_name()
    {
        var forms = Forms.Names.Select(name => Sample(name.Data)).ToList();
        Fuzzer.Run(rounds: 1500, onceFailed: [571828842], random =>
        {
            var (mapping, content) = random.Pick(forms);
            var reader = random.Next(10);
            var file = InputFile.Of("file", Damaged(reader == 0 ? Encoding.UTF8.GetBytes(Log) : content, random));
            try
            {
                _ = reader switch
                {
                    0 => ProductionReader.Read(file, mapping),
                    1 => Inspector.Inspect(file, mapping.TimeZone),
                    _ => (object)FileMeans.Read(mapping, [file], () => new MemoryStream()),
                };
                return true;
            }
            catch (BadInputException refusal) when (refusal.Place.File is not null)
            {
                return false;
            }
        });
    }

    [Fact]
    public void A_damaged_block_is_refused_or_is_one_that_the_codec_could_have_written()
    {
        var blocks = new List<byte[]>();
        var (mapping, content) = Sample("pi-compressed");
        ExportReader.Read(InputFile.Of("file", content), mapping, part => blocks.Add(BlockCodec.Encode(part.Block)));
        double[]?[] thirds =
        [
            [1 / 3.0, double.NaN, 1e28],
            null,
            [-5, 0, 5],
            .. new double[]?[Channels.Count - 3],
        ];
        blocks.Add(BlockCodec.Encode(new ReadingBlock(0, [0, 1, 3_599_999], thirds)));
        Fuzzer.Run(rounds: 5000, onceFailed: [18, 110, 256], random =>
        {
            ReadingBlock block;
            try
            {
                block = BlockCodec.Decode(random.Damage(random.Pick(blocks)));
            }
            catch (InvalidDataException)
            {
                return false;
            }

            Assert.InRange(DateTimeOffset.FromUnixTimeSeconds(block.HourStartUnixSeconds).Year, 1000, 3000);
            Assert.True(Array.TrueForAll(block.OffsetsMilliseconds, offset => offset is >= 0 and < 3_600_000));
            var again = BlockCodec.Decode(BlockCodec.Encode(block));
            Assert.True(block.OffsetsMilliseconds.SequenceEqual(again.OffsetsMilliseconds));
            Assert.True(
                block.Values.Zip(again.Values).All(pair => (pair.First ?? []).SequenceEqual(pair.Second ?? []))
            );
            return true;
        });
    }

    private static (Mapping Mapping, byte[] Content) Sample(string name)
    {
        using var folder = Forms.Copy(name);
        if (Forms.SettingAskedBy(name) is not null)
        {
            Forms.Answer(folder, name);
        }

        var plant = UserJson.Read<Plant>(File.ReadAllBytes(folder["plant.json"]), "plant.json");
        return (PlantFile.MappingOf(plant)!, File.ReadAllBytes(Directory.GetFiles(folder["readings"]).Single()));
    }

    // Damage to a workbook's zip never gets past its checksum, so its parts are damaged too.
    private static byte[] Damaged(byte[] content, Random random)
    {
        if (content is not [(byte)'P', (byte)'K', ..] || random.Next(4) == 0)
        {
            return random.Damage(content);
        }

        var parts = Fuzzer.Unzip(content);
        var name = random.Pick([.. parts.Keys]);
        parts[name] = random.Damage(parts[name]);
        return Fuzzer.Zip(parts);
    }
}
