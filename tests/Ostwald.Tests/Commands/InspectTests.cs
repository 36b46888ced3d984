namespace Ostwald.Tests.Commands;

public sealed class InspectTests
{
    [Fact]
    public async Task An_export_is_described_and_a_mapping_that_reads_it_is_proposed()
    {
        using var folder = new Folder();
        var file = folder.Write(
            "export.csv",
            "Stack report\nZeit;N2O;Stack flow\n;ppm;Nm3/h\n13.05.2011 00:00;1100,5;80000\n13.05.2011 00:10;Bad;80100\n13.05.2011 00:20;1102,5;80200\n"
        );
        var seen = await Command.Offline.JsonAsync("inspect", file, "--time-zone", "Europe/Berlin");
        var (table, proposal) = (seen["tables"]![0]!, seen["readings"]!);
        Assert.Null(seen["problem"]);
        Assert.Equal(
            (";", 2, 3, "comma", 2),
            (
                (string?)table["separator"],
                (int)table["headerLine"]!,
                (int)table["rows"]!,
                (string?)table["decimalMark"],
                (int)table["readings"]!["n2o"]!
            )
        );
        Assert.Equal(
            (600, "ppm", "Stack flow"),
            (
                (int)proposal["intervalSeconds"]!,
                (string?)proposal["channels"]!["n2o"]!["unit"],
                (string?)proposal["channels"]!["flow"]!["column"]
            )
        );
    }
}
