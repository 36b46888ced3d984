using System.Diagnostics;
using System.IO.Pipelines;
using System.Net;
using System.Text.RegularExpressions;
using Ostwald.LocalSystem;
using Ostwald.LocalSystem.Processes;

namespace Ostwald.SystemTests.Deployment;

public sealed class ChartTests(RenderedChart chart) : IClassFixture<RenderedChart>
{
    [Fact]
    public async Task The_programs_answer_every_probe_and_the_charts_own_test()
    {
        Assert.Equal(6, chart.Pods.Count);
        foreach (var deployment in chart.All("Deployment"))
        {
            foreach (var probe in new[] { "startupProbe", "readinessProbe", "livenessProbe" })
            {
                var url = chart.ProbeOf(deployment, probe);
                Assert.True(await Installation.IsReadyAsync(url, Command.Cancel), url);
            }
        }

        var printed = await Programs.RunAsync(
            chart.CommandOf(chart.All("Pod").Single()),
            new Dictionary<string, string?> { ["no_proxy"] = "*" },
            Command.Cancel
        );
        Assert.Contains("P-256", printed, StringComparison.Ordinal);
    }

    [Fact]
    public async Task One_trace_follows_an_upload_through_RabbitMQ_to_its_result_and_the_alerts_have_their_metrics()
    {
        using var folder = Folder.Of("plain");
        var last = File.ReadAllBytes(folder["readings/P3.csv"]);
        File.Delete(folder["readings/P3.csv"]);
        await chart.Admin.LoadAsync(folder);
        var trace = $"{ActivityTraceId.CreateRandom()}";
        using var upload = await chart.Admin.SendAsync(HttpMethod.Post, $"plants/{folder.Id}/readings", last, request =>
            request.Headers.Add("traceparent", $"00-{trace}-{ActivitySpanId.CreateRandom()}-01")
        );
        Figures.Match(folder.Json("expected/am0034-v5.json"), await chart.Admin.ResultAsync(folder.Id));
        foreach (var program in chart.Pods.Keys)
        {
            var entryPoint = program == "gateway" ? "/readings" : "rabbitmq";
            await Api.UntilAsync(
                () => Task.FromResult(chart.Telemetry.HasTrace(trace, $"ostwald-{program}", entryPoint)),
                $"a span of the upload's trace from {program}"
            );
        }

        var queries =
            File.ReadAllText(Repository.At("deploy/monitoring/alerts.yml"))
            + File.ReadAllText(Repository.At("deploy/monitoring/dashboard.json"));
        var metrics = Regex
            .Matches(queries, @"\b(ostwald|http_server)_\w+")
            .Select(match => match.Value)
            .Distinct()
            .ToList();
        Assert.Contains("ostwald_daemon_lag", metrics);
        foreach (var metric in metrics)
        {
            await Api.UntilAsync(() => Task.FromResult(chart.Telemetry.HasMetric(metric)), metric);
        }
    }

    [Fact]
    public async Task On_SIGTERM_a_service_takes_no_new_request_and_finishes_the_upload_under_way()
    {
        using var folder = Folder.Of("plain");
        await chart.Admin.RegisterAsync(folder);
        var file = File.ReadAllBytes(folder["readings/H1.csv"]);
        var body = new Pipe(new PipeOptions(pauseWriterThreshold: 1, resumeWriterThreshold: 1));
        var direct = chart.Resolved("http://ostwald-acquisition:8080");

        // The body is not read until the service asks for it, so once half has been taken the request is under way.
        using var http = new HttpClient(
            new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = Timeout.InfiniteTimeSpan }
        );
        http.DefaultRequestHeaders.Authorization = new("Bearer", chart.Admin.Token);
        http.DefaultRequestHeaders.ExpectContinue = true;
        var sending = http.PostAsync(
            $"{direct}/api/v1/plants/{folder.Id}/readings",
            new StreamContent(body.Reader.AsStream()),
            Command.Cancel
        );
        await body.Writer.WriteAsync(file.AsMemory(0, file.Length / 2), Command.Cancel);
        var stopping = chart.Pods["acquisition"].StopAsync();
        await Api.UntilAsync(
            async () => !await Installation.IsReadyAsync($"{direct}/health/ready", Command.Cancel),
            "the port to close"
        );
        await body.Writer.WriteAsync(file.AsMemory(file.Length / 2), Command.Cancel);
        await body.Writer.CompleteAsync();
        using var answer = await sending;
        await stopping;
        await chart.Pods["acquisition"].EnsureReadyAsync(Command.Cancel);
        Assert.Equal(HttpStatusCode.OK, answer.StatusCode);
        Assert.False((bool)(await chart.Admin.UploadAsync(folder, "H1"))["changed"]!);
        await Api.UntilAsync(
            async () => !(bool)(await chart.Admin.GetAsync($"plants/{folder.Id}/results"))["behind"]!,
            "the upload to be published"
        );
    }
}
