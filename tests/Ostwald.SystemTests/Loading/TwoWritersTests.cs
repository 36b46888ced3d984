using System.Net;
using System.Text.Json.Nodes;

namespace Ostwald.SystemTests.Loading;

public sealed class TwoWritersTests(RunningSystem system)
{
    private Api Admin => system.Admin;

    [Fact]
    public async Task What_GET_returns_can_be_put_back_and_a_stale_PUT_undoes_nothing()
    {
        using var folder = Folder.Of("plain");
        await Admin.RegisterAsync(folder);
        var route = $"plants/{folder.Id}";
        var (plant, tag) = await ReadAsync(route);
        Assert.False((bool)(await Admin.JsonAsync(HttpMethod.Put, route, plant))["changed"]!);

        // Only the mapping changes, and that is kept by another service.
        var other = plant.DeepClone();
        other["readings"]!["channels"]!["n2o"]!["max"] = 3999;
        Assert.Equal(HttpStatusCode.OK, await WriteAsync(HttpMethod.Put, route, other, tag));
        plant["name"] = "Renamed";
        Assert.Equal(HttpStatusCode.PreconditionFailed, await WriteAsync(HttpMethod.Put, route, plant, tag));
        Assert.Equal(
            HttpStatusCode.PreconditionFailed,
            await WriteAsync(HttpMethod.Post, $"{route}/campaigns", plant["campaigns"]![0]!, tag)
        );

        plant.AsObject().Remove("readings");
        Assert.Equal(HttpStatusCode.OK, await WriteAsync(HttpMethod.Put, route, plant, (await ReadAsync(route)).Tag));
        var stored = await Admin.GetAsync(route);
        Assert.Equal(
            ("Renamed", 3999),
            ((string?)stored["name"], (int)stored["readings"]!["channels"]!["n2o"]!["max"]!)
        );
    }

    [Theory]
    [InlineData("analysers", "analysers", """{"id": "A", "installed": "2008-01-01", "fullScale": N}""")]
    [InlineData(
        "tests",
        "tests",
        """{"type": "calibration", "id": "C", "time": "2008-01-01", "slope": 1, "intercept": N}"""
    )]
    [InlineData("production", "production/days", """[{"date": "2008-11-20", "tonnes": N}]""")]
    public async Task Of_two_corrections_from_one_reading_only_one_is_saved(string read, string write, string body)
    {
        using var folder = Folder.Of("plain");
        await Admin.RegisterAsync(folder);
        var (_, tag) = await ReadAsync($"plants/{folder.Id}/{read}");
        Task<HttpStatusCode> CorrectAsync(string value) =>
            WriteAsync(
                HttpMethod.Post,
                $"plants/{folder.Id}/{write}",
                JsonNode.Parse(body.Replace("N", value, StringComparison.Ordinal))!,
                tag
            );

        var answers = await Task.WhenAll(CorrectAsync("4"), CorrectAsync("5"));

        Assert.Equal([HttpStatusCode.OK, HttpStatusCode.PreconditionFailed], answers.Order());
    }

    [Fact]
    public async Task Of_two_ids_that_differ_only_by_case_only_one_is_registered()
    {
        using var folder = Folder.Of("plain");
        Task<HttpResponseMessage> RegisterAsync(string id)
        {
            var plant = folder.Json("plant.json");
            plant["id"] = id;
            return Admin.SendAsync(HttpMethod.Put, $"plants/{id}", plant);
        }

        var answers = await Task.WhenAll(RegisterAsync(folder.Id), RegisterAsync(folder.Id.ToUpperInvariant()));

        Assert.Equal([HttpStatusCode.OK, HttpStatusCode.Conflict], answers.Select(answer => answer.StatusCode).Order());
    }

    [Fact]
    public async Task A_change_of_time_zone_is_one_cause_in_a_diff()
    {
        using var folder = Folder.Of("plain");
        var before = await Admin.LoadAsync(folder);
        var then = DateTimeOffset.UtcNow;

        await Admin.RegisterAsync(folder.EditJson("plant.json", plant => plant["timeZone"] = "Asia/Kolkata"));

        var after = await Admin.ResultAsync(folder.Id);
        var diff = await Admin.GetAsync($"plants/{folder.Id}/diff?from={Uri.EscapeDataString($"{then:O}")}");
        var cause = Assert.Single(diff["causes"]!.AsArray())!;
        Assert.Equal(2, cause["entries"]!.AsArray().Count);
        Assert.Equal(after.Reduction() - before.Reduction(), (double)cause["changeTonnesCo2e"]!, 1e-6);
    }

    [Fact]
    public async Task The_envelope_follows_a_calibration_as_soon_as_that_is_acknowledged()
    {
        using var folder = Folder.Of("plain");
        await Admin.LoadAsync(folder);
        async Task<double> HighestAsync() =>
            (double)
                (await Admin.GetAsync($"plants/{folder.Id}/envelope"))["envelope"]!["oxidationTemperatureC"]!["max"]!;
        var uncalibrated = await HighestAsync();

        for (var intercept = 1; intercept <= 5; intercept++)
        {
            var function = new
            {
                type = "calibration",
                id = "C",
                channel = "oxidationTemperature",
                time = "2008-01-01",
                slope = 1,
                intercept,
            };
            await Admin.PostAsync($"plants/{folder.Id}/tests?reason=Thermocouple", function);
            Figures.Near(uncalibrated + intercept, await HighestAsync());
        }
    }

    private async Task<(JsonNode Document, string Tag)> ReadAsync(string path)
    {
        using var response = await Admin.SendAsync(HttpMethod.Get, path);
        return (JsonNode.Parse(await response.Content.ReadAsStringAsync(Command.Cancel))!, response.Headers.ETag!.Tag);
    }

    private async Task<HttpStatusCode> WriteAsync(HttpMethod method, string path, JsonNode body, string tag)
    {
        using var response = await Admin.SendAsync(method, $"{path}?reason=Corrected", body, request =>
            request.Headers.IfMatch.ParseAdd(tag)
        );
        return response.StatusCode;
    }
}
