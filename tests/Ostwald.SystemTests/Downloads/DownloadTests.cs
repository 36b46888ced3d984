using System.Globalization;
using System.Net;
using System.Text;

namespace Ostwald.SystemTests.Downloads;

public sealed class DownloadTests(RunningSystem system)
{
    [Fact]
    public async Task Exported_files_have_the_recorded_figures_and_follow_a_correction()
    {
        using var folder = Folder.Of("downtime");
        var result = await system.Admin.Cli.JsonAsync("load", folder.Path);
        await system.Admin.Cli.JsonAsync(
            "export",
            folder.Id,
            "P1",
            "--workbook",
            folder["plant.xlsx"],
            "--report",
            folder["P1.html"]
        );
        var summary = Cells.Of(folder["plant.xlsx"])["Summary"];
        Figures.Near(result.Reduction(), (double?)summary.Row("Reduction, t CO2e")[1], 1e-7);
        var readings = (await system.Admin.GetAsync($"plants/{folder.Id}/results"))["inputs"]!
            .AsArray()
            .Single(input => (string?)input!["stream"] == $"readings/{folder.Id}")!;
        Has(
            File.ReadAllText(folder["P1.html"]),
            $"<dd>{result.Campaign("P1").Reduction():N1}</dd>",
            (string)readings["hash"]!,
            "Calibration function"
        );

        await system.Admin.RegisterAsync(folder.EditJson("plant.json", plant => plant["gwp"] = 155));
        Has(
            await TextAsync($"plants/{folder.Id}/reports/monitoring/P1"),
            $"<dd>{result.Campaign("P1").Reduction() / 2:N1}</dd>"
        );
        await system.Admin.Cli.RefusesAsync(
            ["export", folder.Id, "P9", "--workbook", folder["none.xlsx"]],
            "no campaign 'P9'"
        );
    }

    [Fact]
    public async Task Period_reports_add_up_and_the_fleet_summary_keeps_to_the_callers_plants()
    {
        using var folder = Folder.Of("plain").EditJson("plant.json", plant => plant["name"] = "=1+1");
        var result = await system.Admin.LoadAsync(folder);
        var reports = $"plants/{folder.Id}/reports";

        // All of 2009's tonnes are January's, and the clocks went back on 26 October 2008.
        Has(
            await TextAsync($"{reports}/monthly?month=2009-01"),
            $"<dd>{(double)result["vintages"]!["2009"]!:N1}</dd>",
            "<td>2009-01-31</td>"
        );
        var acidTonnes = File.ReadLines(folder["readings/B1.csv"])
            .Where(line => line.StartsWith("2008-10-26", StringComparison.Ordinal))
            .Sum(line => double.Parse(line.Split(',')[^1], CultureInfo.InvariantCulture));
        Has(
            await TextAsync($"{reports}/daily?date=2008-10-26"),
            "<td>02:00 +02:00</td>",
            "<td>02:00 +01:00</td>",
            $"<dd>{acidTonnes:N1}</dd>"
        );
        var annualReport = await TextAsync($"{reports}/annual?year=2009");
        var annual = await system.Admin.GetAsync($"plants/{folder.Id}/annual/2009");
        Has(annualReport, $"<dd>{(long)annual["co2eTonnes"]!:N0}</dd>", "PROVISIONAL");
        string[] pdfReports =
        [
            "monitoring/H1?",
            "monitoring/B1?",
            "daily?date=2030-01-01&",
            "monthly?month=2008-12&",
            "annual?year=2008&",
        ];
        foreach (var report in pdfReports)
        {
            Assert.StartsWith("%PDF-", await TextAsync($"{reports}/{report}format=pdf"), StringComparison.Ordinal);
        }

        var auditor = await system.KeyAsync("auditor", folder.Id);
        var stranger = await system.KeyAsync("auditor", "another");
        Assert.Equal(
            result["vintages"]!
                .AsObject()
                .Select(year => $"{folder.Id},'=1+1,am0034-v5,false,{year.Key},{(double)year.Value!},0,0,0"),
            Lines(await BytesAsync(auditor, "reports/fleet?format=csv")).Skip(1)
        );
        Assert.Single(Lines(await BytesAsync(stranger, "reports/fleet")));
        var workbook = folder.Write("fleet.xlsx", await BytesAsync(auditor, "reports/fleet?format=xlsx"));
        var row = Cells.Of(workbook)["Fleet"].Row(folder.Id);
        Assert.Equal("=1+1", row[1]);
        Figures.Near((double)result["vintages"]!["2008"]!, (double?)row[5]);
    }

    [Theory]
    [InlineData("plants/none/reports/daily?date=2008-02-30", HttpStatusCode.BadRequest, "YYYY-MM-DD")]
    [InlineData("plants/none/reports/monthly", HttpStatusCode.BadRequest, "YYYY-MM")]
    [InlineData("plants/none/reports/annual?year=9999", HttpStatusCode.BadRequest, "YYYY")]
    [InlineData("plants/none/reports/monitoring/P1?format=doc", HttpStatusCode.BadRequest, "html or pdf")]
    [InlineData("reports/fleet?format=pdf", HttpStatusCode.BadRequest, "csv or xlsx")]
    [InlineData("plants/none/reports/workbook", HttpStatusCode.NotFound, "no plant 'none'")]
    public Task A_bad_request_is_told_its_cause(string path, HttpStatusCode status, string cause) =>
        system.Admin.RefusesAsync(HttpMethod.Get, path, null, status, cause);

    private static void Has(string page, params string[] parts) =>
        Assert.All(parts, part => Assert.Contains(part, page, StringComparison.Ordinal));

    private static string[] Lines(byte[] csv) =>
        Encoding.UTF8.GetString(csv).Split("\r\n", StringSplitOptions.RemoveEmptyEntries);

    private static async Task<byte[]> BytesAsync(Api api, string path)
    {
        using var response = await api.SendAsync(HttpMethod.Get, path);
        Assert.Equal((path, HttpStatusCode.OK), (path, response.StatusCode));
        return await response.Content.ReadAsByteArrayAsync(Command.Cancel);
    }

    private async Task<string> TextAsync(string path) => Encoding.UTF8.GetString(await BytesAsync(system.Admin, path));
}
