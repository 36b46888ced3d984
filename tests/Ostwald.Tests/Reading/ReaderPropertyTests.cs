using System.Globalization;
using System.Text;
using CsCheck;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Mappings;
using Ostwald.Readings.Production;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;
using Ostwald.Tables.Json;
using Ostwald.Tables.Rows;

namespace Ostwald.Tests.Reading;

public sealed class ReaderPropertyTests
{
    private static readonly Mapping Minutely = Export.Usual.With(layout => layout with { IntervalSeconds = 60 });
    private static readonly Gen<(double N2o, double Flow)[]> AnyReadings = Gen.Select(
        Gen.Int[1, 40_000],
        Gen.Int[1, 900_000],
        (n2o, flow) => (n2o / 10.0, flow / 10.0)
    ).Array[1, 400];

    [Fact]
    public void Row_order_repeats_and_file_splitting_change_nothing() =>
        Gen.Select(AnyReadings, Gen.Int, Gen.Int[1, 5])
            .Holds(given =>
            {
                var (readings, seed, fileCount) = given;
                var rows = Rows(readings);
                string[] mixed = [.. rows, .. rows.Take(20)];
                new Random(seed).Shuffle(mixed);
                var files = mixed.Chunk((mixed.Length / fileCount) + 1).Select(File).ToArray();
                Assert.Equal(Export.Hours(Minutely, File(rows)).Shown(), Export.Hours(Minutely, files).Shown());
            });

    [Fact]
    public void Files_in_time_order_may_overlap_by_any_number_of_rows() =>
        Gen.Select(AnyReadings, Gen.Int[1, 200], Gen.Int[0, 130])
            .Holds(
                given =>
                {
                    var (readings, rowsPerFile, overlap) = given;
                    var rows = Rows(readings);
                    var files = rows.Chunk(rowsPerFile)
                        .Select((_, index) => File(rows.Skip(index * rowsPerFile).Take(rowsPerFile + overlap)))
                        .ToArray();
                    Assert.Equal(Export.Hours(Minutely, File(rows)).Shown(), Export.Hours(Minutely, files).Shown());
                },
                times: 60
            );

    [Theory]
    [InlineData('.')]
    [InlineData(',')]
    public void A_short_cell_is_read_as_any_other(char mark) =>
        Gen.String[Gen.Char["01234567890123456789..,,-/:e\u0080\u00b9\u00ff"], 0, 10]
            .Holds(
                text =>
                {
                    byte[] line = [.. Encoding.Latin1.GetBytes($"1.5;{text};2,5\n"), .. new byte[Chunk.PaddingBytes]];
                    var row = new RowReader(new Chunk("file", line, line.Length - Chunk.PaddingBytes, 1, (byte)';'));
                    Assert.True(row.Next());
                    double[][] read =
                    [
                        [0],
                    ];
                    var isShort =
                        NumberCell.TryReadPlain(row[1], (byte)mark, out var expected)
                        && text is { Length: <= 8 } and not ['-', ..];
                    var readCount = row.ReadShortNumbers([1], (byte)mark, read, 0);
                    Assert.Equal<double?>(isShort ? expected : null, readCount == 1 ? read[0][0] : null);
                },
                times: 50_000
            );

    [Fact]
    public void Units_convert_without_changing_the_result() =>
        AnyReadings.Holds(
            readings =>
            {
                var expected = Export.Hours(Minutely, File(Rows(readings)));
                (string Unit, double PerNm3PerHour)[] flows =
                [
                    ("scfh", 293.15 / 273.15 / 0.028316846592),
                    ("m3/h", 400 / 273.15 * 101.325 / 90),
                    ("m/s", 400 / 273.15 * 101.325 / 90 / 3600 / 1.5),
                ];
                foreach (var (unit, factor) in flows)
                {
                    var mapping = (Minutely with { StackAreaM2 = 1.5 })
                        .With(Channel.N2o, new() { Column = "N2O", Unit = "ppm" })
                        .With(Channel.Flow, new() { Column = "FLOW", Unit = unit })
                        .With(Channel.StackTemperature, new() { Constant = 400, Unit = "K" })
                        .With(Channel.StackPressure, new() { Constant = 90_000, Unit = "Pa" });
                    var converted = readings.Select(value => (value.N2o * 22.414 / 44.0126, value.Flow * factor));
                    var hours = Export.Hours(mapping, File(Rows(converted)));
                    Assert.All(
                        expected.SelectMany(hour => hour.Means[..2]).Zip(hours.SelectMany(hour => hour.Means[..2])),
                        pair => Figures.Near(pair.First, pair.Second, 1e-12)
                    );
                }
            },
            times: 60
        );

    [Fact]
    public void A_file_larger_than_every_buffer_gives_exact_means()
    {
        var random = new Random(1);
        var readings = Enumerable
            .Range(0, 1_500_000)
            .Select(_ => (N2o: (double)random.Next(1 << 28), Flow: (double)random.Next(1 << 28)))
            .ToArray();
        var hours = Export.Hours(
            Minutely,
            File(Rows(readings)).Replace("\n", ",\"x\r\ny\"\r\n", StringComparison.Ordinal)
        );
        Assert.Equal(
            readings.Chunk(60).Select(hour => hour.Average(value => value.Flow)),
            hours.Select(hour => hour.Means[1])
        );
    }

    [Fact]
    public void A_block_gives_back_every_bit() =>
        Gen.OneOf(
                Gen.Double[-1e28, 1e28],
                Gen.Long[-99_999_999_999, 99_999_999_999].Select(whole => whole / 1000.0),
                Gen.Int[0, 9].Select(step => step == 0 ? double.NaN : 890 + (step / 10.0))
            )
            .Array[1, 4]
            .Select(Gen.Int[0, 3].Array[1, 600])
            .Holds(
                given =>
                {
                    // Each row's pick chooses its value, and also how many milliseconds late it is.
                    var (values, picks) = given;
                    var block = new ReadingBlock(
                        -3600,
                        [.. picks.Select((jitter, row) => (2000 * row) + jitter)],
                        new double[]?[Channels.Count]
                    );

                    // Adding zero turns negative zero into zero.
                    block.Values[3] = [.. picks.Select(pick => values[pick % values.Length] + 0.0)];
                    var decoded = BlockCodec.Decode(BlockCodec.Encode(block));
                    Assert.Equal(block.OffsetsMilliseconds, decoded.OffsetsMilliseconds);
                    Assert.Equal(block.Values, decoded.Values);
                },
                times: 2000
            );

    [Fact]
    public void Our_numbers_are_the_frameworks() =>
        Gen.Select(Gen.Long[-999_999_999_999_999, 999_999_999_999_999], Gen.Int[0, 14], Gen.Int[0, 14])
            .Holds(
                given =>
                {
                    var (digits, digitsDropped, decimals) = given;
                    var text = $"{digits / (long)Math.Pow(10, digitsDropped) / (decimal)Math.Pow(10, decimals)}";
                    Assert.Equal(
                        NumberKind.Number,
                        NumberCell.Read(Encoding.ASCII.GetBytes(text), DecimalMark.Point, out var value)
                    );
                    Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
                },
                times: 5000
            );

    [Theory]
    [InlineData("readings")]
    [InlineData("long")]
    [InlineData("production")]
    [InlineData("plant")]
    public void Damaged_input_is_read_or_refused_and_never_crashes(string kind)
    {
        var original = Encoding.UTF8.GetBytes(
            kind switch
            {
                "readings" => "Title\n"
                    + "\"time\",N2O [mg/Nm3],FLOW,Quality\n"
                    + "2011-10-30T01:00:00+02:00,1909.5,\"80,764.5\",Good\n"
                    + "10/30/2011 2:00 AM,Bad,8e4,192\n"
                    + "40846.125,1,2,\n",
                "long" =>
                    "Tag;Date;Time;Value;Quality\r\nN2O;14.05.2011;23:00;1 909,5;1\r\nFLOW;14-May-11;24:00:00;-5;0\r\n",
                "production" => "date,tonnes,concentrationPercent\n2008-06-20,677.7,55.6\n21/06/2008,\"1,890.6\",57%\n",
                _ => System.IO.File.ReadAllText(Repository.At("samples/plant.json")),
            }
        );
        var random = new Random(kind.Length);
        var refused = 0;
        for (var round = 0; round < 4000; round++)
        {
            var damaged = Damage(original, random);
            var fault = Record.Exception(object? () =>
                kind switch
                {
                    "production" => ProductionReader.Read(InputFile.Of(kind, damaged), Export.Usual),
                    "plant" => UserJson.Read<Plant, Plant>(damaged, kind, PlantFile.Checked),
                    _ => Export.Read(Export.Usual, damaged),
                }
            );
            Assert.True(
                fault is null or BadInputException { Place.File: not null },
                $"{Convert.ToBase64String(damaged)}: {fault}"
            );
            if (fault is not null)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 400, 3800);
    }

    // In up to four places, removes up to two bytes and inserts up to two, mostly ones that mean something to a parser.
    private static byte[] Damage(byte[] original, Random random)
    {
        var alphabet = "0123456789,;.:-+/\"\r\n\t eEZT[]{}\\\0\u00ff"u8;
        var damaged = original.ToList();
        for (var edits = random.Next(1, 5); edits > 0; edits--)
        {
            var at = random.Next(damaged.Count);
            damaged.RemoveRange(at, Math.Min(random.Next(3), damaged.Count - at));
            var insertions = random.Next(3);
            for (var offset = 0; offset < insertions; offset++)
            {
                var isAnyByte = random.Next(8) == 0;
                damaged.Insert(
                    at + offset,
                    isAnyByte ? (byte)random.Next(256) : alphabet[random.Next(alphabet.Length)]
                );
            }
        }

        return [.. damaged];
    }

    private static string[] Rows(IEnumerable<(double N2o, double Flow)> readings) =>
        [.. readings.Select((value, minute) => $"{1_700_002_800 + (60L * minute)},{value.N2o:R},{value.Flow:R}\n")];

    private static string File(IEnumerable<string> rows) => $"time,N2O,FLOW\n{string.Concat(rows)}";
}
