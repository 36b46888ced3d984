using System.Net;
using System.Text.Json.Nodes;
using Ostwald.Contracts.Describing;
using Ostwald.Contracts.Json;
using Ostwald.LocalSystem.Processes;
using Ostwald.Plants.Methodologies;
using Ostwald.SystemTests.Auditing;
using Ostwald.SystemTests.Console;

namespace Ostwald.SystemTests.Describing;

public sealed class OpenApiTests(RunningSystem system, Chromium chromium) : IClassFixture<Chromium>
{
    private static ApiContract Contract => ApiContract.Current!;

    [Fact]
    public async Task Every_operation_is_called_and_answers_as_the_document_says()
    {
        var examples = await TourAsync();
        Assert.Empty(Contract.Operations.Select(operation => operation.Id).Except(examples.Select(one => one.Key)));
    }

    [Fact]
    public void Every_operation_has_an_id_its_errors_described_parameters_and_an_example_that_fits()
    {
        Assert.Equal(system.Admin.Url, (string?)Contract.Document["servers"]![0]!["url"]);
        Assert.Distinct(Contract.Operations.Select(operation => operation.Id));
        Assert.All(Contract.Operations, operation =>
        {
            var responses = operation.Node["responses"]!;
            Assert.All(["400", "401", "403", "503"], status =>
                Assert.NotNull(responses[status]!["content"]!["application/problem+json"])
            );
            Assert.All(operation.Parameters, parameter =>
            {
                Assert.True(parameter["description"] is not null, $"{parameter["name"]} is not described.");
                Assert.Null(Contract.FaultIn(parameter["example"], parameter["schema"]!));
            });
            Assert.All(new[] { responses["200"], operation.Node["requestBody"] }.OfType<JsonNode>(), body =>
            {
                var shown = body["content"]!
                    .AsObject()
                    .Select(type => type.Value!)
                    .First(type => type["example"] is not null);
                Assert.Null(Contract.FaultIn(shown["example"], shown["schema"]!));
            });
        });
    }

    [Fact]
    public void The_methodologies_that_a_parameter_lists_are_the_known_ones() =>
        Assert.Equal(
            Methodology.All.Select(methodology => methodology.Id),
            ApiParameters.Find("", "methodology")!.Values
        );

    [Fact]
    public async Task A_parameter_that_is_marked_as_required_is()
    {
        using var folder = Folder.Of("plain");
        await system.Admin.RegisterAsync(folder);
        var required = Contract.Operations.Where(operation => operation.Parameters.Any(IsRequiredInQuery)).ToList();
        Assert.Contains(required, operation => operation.Id == "removeCampaign");
        foreach (var operation in required)
        {
            var path = operation.Path.Replace("{id}", folder.Id, StringComparison.Ordinal);
            foreach (var parameter in operation.Parameters.Where(parameter => (string?)parameter["in"] == "path"))
            {
                path = path.Replace($"{{{parameter["name"]}}}", $"{parameter["example"]}", StringComparison.Ordinal);
            }

            using var response = await system.Admin.SendAsync(HttpMethod.Parse(operation.Method), path);
            Assert.Equal((operation.Id, HttpStatusCode.BadRequest), (operation.Id, response.StatusCode));
        }

        static bool IsRequiredInQuery(JsonNode parameter) =>
            (string?)parameter["in"] == "query" && (bool?)parameter["required"] == true;
    }

    [Theory]
    [InlineData("""{"items": [{"plant": "a"}]}""", "campaign")]
    [InlineData("""{"items": [], "nextCursor": 5}""", "nextCursor")]
    public void An_answer_that_breaks_its_schema_is_found(string answer, string field)
    {
        var list = Contract.Operations.Single(operation => operation.Id == "listVerifiedReductions");
        var schema = list.Node["responses"]!["200"]!["content"]!["application/json"]!["schema"]!;
        Assert.Contains(field, Contract.FaultIn(JsonNode.Parse(answer), schema), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_generated_TypeScript_client_compiles_and_fetches_the_reductions()
    {
        using var folder = Folder.Of("plain");
        await system.Admin.LoadAsync(folder);
        await system.VerifyAsync(folder.Id, "P3");
        var buyer = await system.KeyAsync("consumer", folder.Id);

        var printed = await Programs.RunAsync(
            [
                "node",
                Repository.At("tests/peers/generated-client.js"),
                folder.Write("openapi.json", Contract.Document.ToJsonString()),
            ],
            new Dictionary<string, string?> { ["OSTWALD_TOKEN"] = buyer.Token },
            Command.Cancel
        );

        Assert.Equal("P3 2008 5537 verified 1\nP3 2009 17367 verified 1\n", printed);
    }

    [Fact]
    public async Task The_reference_is_drawn_from_this_host_alone()
    {
        var buyer = await chromium.VisitAsync(await system.KeyAsync("consumer", "any"));
        await buyer.Page.GotoAsync("/console/api");
        await buyer.Page.GetByText("Signed tonnes by statement and vintage").First.WaitForAsync();
        buyer.HadNoFault();
    }

    /// <summary>Run with <c>-explicit only</c> when a route or a contract changes.</summary>
    [Fact(Explicit = true)]
    public async Task Write_the_examples() =>
        File.WriteAllBytes(Repository.At("contracts/api-examples.json"), OstwaldJson.WriteIndented(await TourAsync()));

    private async Task<JsonObject> TourAsync()
    {
        using var folder = Folder.Of("plain");
        var tour = new Tour(system, folder);
        await tour.WalkAsync();
        return tour.Examples;
    }
}
