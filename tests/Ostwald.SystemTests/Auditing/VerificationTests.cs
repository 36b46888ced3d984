using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using Grpc.Core;
using Grpc.Net.Client;
using Ostwald.Contracts.Grpc;
using Ostwald.LocalSystem.Processes;

namespace Ostwald.SystemTests.Auditing;

public sealed class VerificationTests(RunningSystem system)
{
    private Api Admin => system.Admin;

    [Fact]
    public async Task A_corrected_baseline_restates_a_verified_campaign_and_both_versions_replay()
    {
        using var folder = Folder.Of("plain");
        var before = (await Admin.LoadAsync(folder)).Campaign("P1");
        var buyer = await system.KeyAsync("consumer", folder.Id);
        var first = await system.VerifyAsync(folder.Id, "P1");
        var then = (string)first["statement"]!["signedAt"]!;
        Assert.Equal(["P1 2008 26162 verified"], await buyer.ListedAsync(""));

        folder.EditRows("readings/B1.csv", (cells, _) =>
            cells[2] = $"{double.Parse(cells[2], CultureInfo.InvariantCulture) * 0.9:0.0}"
        );
        await Admin.UploadAsync(folder, "B1", "&replace=true&reason=Meter%20factor");
        var after = (await Admin.ResultAsync(folder.Id)).Campaign("P1");
        await Api.UntilAsync(
            async () => await buyer.ListedAsync("") is ["P1 2008 26162 restatementPending"],
            "the statement to be marked"
        );

        system.Installation.Data.RotateSigningKey();
        var second = await system.VerifyAsync(folder.Id, "P1");
        var tonnes = (long)Math.Floor(after.Reduction());
        Assert.Equal(
            ((string?)first["statement"]!["id"], tonnes - 26162),
            ((string?)second["statement"]!["replaces"], (long)second["statement"]!["difference"]!["2008"]!)
        );
        Assert.Equal([$"P1 2008 {tonnes} verified"], await buyer.ListedAsync(""));
        Assert.Equal(["P1 2008 26162 superseded"], await buyer.ListedAsync("status=superseded"));
        Assert.Equal(
            ["verified", "restatementRequired", "restated"],
            (await buyer.GetAsync("verified-reductions/changes"))["items"]!
                .AsArray()
                .Select(change => (string?)change!["kind"])
        );

        (JsonNode Signed, JsonNode Figures, string[] AsOf)[] versions =
        [
            (first, before, ["--as-of", then]),
            (second, after, []),
        ];
        foreach (var (signed, figures, asOf) in versions)
        {
            var replay = await Admin.Cli.JsonAsync(["replay", folder.Id, "P1", "--deep", .. asOf]);
            Assert.All([replay["recorded"], replay["replayed"], signed["statement"]!["figures"]], found =>
                Figures.Same(figures, found)
            );
            var payload = await Programs.RunAsync(
                [
                    "node",
                    Repository.At("tests/peers/check-statement.js"),
                    $"{Admin.Url}/.well-known/jwks.json",
                    (string)signed["jws"]!,
                ],
                null,
                Command.Cancel
            );
            Figures.Same(signed["statement"], JsonNode.Parse(payload));
        }

        var diff = await Admin.Cli.JsonAsync("diff", folder.Id, "P1", "--from", then);
        var cause = Assert.Single(diff["causes"]!.AsArray())!;
        Figures.Near(after.Reduction() - before.Reduction(), (double)cause["changeTonnesCo2e"]!);
        Assert.Contains((await Admin.Cli.JsonAsync("history", folder.Id)).AsArray(), entry =>
            ((string?)entry!["author"], (string?)entry["reason"]) == ("administrator", "Meter factor")
        );
    }

    [Fact]
    public async Task A_correction_by_way_of_the_moving_average_marks_the_later_campaign()
    {
        using var folder = Folder.Of("plain");
        await Admin.LoadAsync(folder);
        await system.VerifyAsync(folder.Id, "P2");
        await system.VerifyAsync(folder.Id, "P3");
        folder.EditRows("readings/P1.csv", (cells, _) => cells[1] = "380");
        await Admin.UploadAsync(folder, "P1", "&replace=true&reason=Span");
        await Api.UntilAsync(
            async () => (await Admin.ListedAsync($"plant={folder.Id}&status=restatementPending")).Count > 0,
            "a mark"
        );

        // The statement of P3 holds the moving average too, though its own factor is the one applied.
        Assert.Equal(
            ["P2 2008 14655 restatementPending", "P3 2008 5537 restatementPending", "P3 2009 17367 restatementPending"],
            await Admin.ListedAsync($"plant={folder.Id}")
        );
    }

    [Fact]
    public async Task Signing_needs_an_independent_verifier_unchanged_figures_and_every_blocking_finding_accepted()
    {
        using var folder = Folder
            .Of("plain")
            .EditJson("plant.json", plant => plant["campaigns"]![0]!["abnormal"] = true);
        var route = $"plants/{folder.Id}/campaigns/P1";
        var verifier = await system.KeyAsync("verifier", folder.Id);
        var enterer = await system.KeyAsync("operator", folder.Id, "enters");
        await enterer.LoadAsync(folder);
        await verifier.RefusesAsync(HttpMethod.Post, $"{route}/verify", null, HttpStatusCode.Conflict, "not submitted");
        var submitter = await system.KeyAsync("operator", folder.Id, "submits");
        await submitter.Cli.JsonAsync("review", folder.Id, "P1", "--submit");
        foreach (var involved in new[] { "enters", "SUBMITS" })
        {
            var involvedVerifier = await system.KeyAsync("verifier", folder.Id, involved);
            await involvedVerifier.RefusesAsync(
                HttpMethod.Post,
                $"{route}/verify",
                null,
                HttpStatusCode.Forbidden,
                "cannot verify"
            );
        }

        await verifier.RefusesAsync(
            HttpMethod.Post,
            $"{route}/verify",
            null,
            HttpStatusCode.Conflict,
            "abnormal-campaign"
        );
        await Admin.PostAsync(
            $"plants/{folder.Id}/tests",
            new
            {
                type = "calibration",
                time = "2008-11-01",
                slope = 1.01,
            }
        );
        await verifier.RefusesAsync(
            HttpMethod.Post,
            $"{route}/verify",
            null,
            HttpStatusCode.Conflict,
            "submitted again"
        );
        var returned = await verifier.PostAsync($"{route}/return", new { comments = "Send the new figures" });
        Assert.Equal("returned", (string?)returned["status"]);
        var signed = await system.VerifyAsync(folder.Id, "P1");
        Assert.Contains(signed["statement"]!["acceptedFindings"]!.AsArray(), accepted =>
            (string?)accepted!["code"] == "abnormal-campaign"
        );
    }

    [Fact]
    public async Task Hours_that_move_to_another_campaign_are_never_listed_twice()
    {
        using var folder = Folder.Of("plain");
        await Admin.LoadAsync(folder);
        await system.VerifyAsync(folder.Id, "P1");
        await Admin.RefusesAsync(
            HttpMethod.Delete,
            $"plants/{folder.Id}/campaigns/P1?reason=Renamed",
            null,
            HttpStatusCode.Conflict,
            "signed statement"
        );
        folder.EditJson("plant.json", plant =>
        {
            plant.Campaign("P1")["end"] = "2008-12-01";
            plant.Campaign("P2")["start"] = "2008-12-01";
        });
        await Admin.RegisterAsync(folder);

        var refusal = await Assert.ThrowsAnyAsync<Exception>(() => system.VerifyAsync(folder.Id, "P2"));
        Assert.Contains("Restate campaign P1 first", refusal.Message, StringComparison.Ordinal);
        await system.VerifyAsync(folder.Id, "P1");
        var signed = await system.VerifyAsync(folder.Id, "P2");
        Assert.Equal("verified", (string?)signed["status"]);
    }

    [Fact]
    public async Task A_buyer_pages_filters_and_caches_over_REST_and_gets_the_same_over_gRPC()
    {
        using var folder = Folder.Of("plain");
        await Admin.LoadAsync(folder);
        await system.VerifyAsync(folder.Id, "P2");
        await system.VerifyAsync(folder.Id, "P3");
        var buyer = await system.KeyAsync("consumer", folder.Id);
        Assert.Equal(["P3 2009 17367 verified"], await buyer.ListedAsync("vintage=2009"));
        var firstPage = await buyer.GetAsync("verified-reductions?limit=2");
        Assert.Equal(["P3 2009 17367 verified"], await buyer.ListedAsync($"cursor={firstPage["nextCursor"]}"));
        await buyer.RefusesAsync(
            HttpMethod.Get,
            "verified-reductions?plant=another",
            null,
            HttpStatusCode.Forbidden,
            "plants"
        );

        using var csv = await buyer.SendAsync(HttpMethod.Get, "verified-reductions", adjust: request =>
            request.Headers.Accept.ParseAdd("text/csv")
        );
        Assert.StartsWith(
            $"{folder.Id},P2,2008,14655,verified,",
            (await csv.Content.ReadAsStringAsync(Command.Cancel)).Split("\r\n")[1],
            StringComparison.Ordinal
        );
        using var again = await buyer.SendAsync(HttpMethod.Get, "verified-reductions?format=csv", adjust: request =>
            request.Headers.IfNoneMatch.Add(csv.Headers.ETag!)
        );
        Assert.Equal(HttpStatusCode.NotModified, again.StatusCode);

        using var channel = GrpcChannel.ForAddress(system.Installation.Addresses["Gateway"].GrpcUrl);
        var client = new VerifiedReductions.VerifiedReductionsClient(channel);
        var token = new Metadata { { "authorization", $"Bearer {buyer.Token}" } };
        var listed = await client.ListAsync(new(), token, cancellationToken: Command.Cancel);
        Assert.Equal([14655, 5537, 17367], listed.Items.Select(row => row.TonnesCo2E));
        var firstChange = await client.ChangesAsync(new() { Limit = 1 }, token, cancellationToken: Command.Cancel);
        var laterChanges = await client.ChangesAsync(
            new() { Cursor = firstChange.NextCursor },
            token,
            cancellationToken: Command.Cancel
        );
        Assert.Equal("P3", Assert.Single(laterChanges.Items).Campaign);
    }
}
