using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages.Plants;

public sealed class QualityModel : PlantPage
{
    public QualitySchedule Schedule { get; private set; } = null!;

    public IReadOnlyList<TestResult> Tests { get; private set; } = [];

    public Task<IActionResult> OnPostCheckAsync(
        string time,
        Channel channel,
        double? fullScale,
        CheckPoint zero,
        CheckPoint span,
        double? zeroDeviation,
        double? spanDeviation
    ) =>
        AttemptAsync(() =>
        {
            var at = PlantTime.Parse(time);
            QualityTest check = (zeroDeviation ?? spanDeviation) is null
                ? new DriftCheck
                {
                    Time = at,
                    Zero = zero,
                    Span = span,
                }
                : new Qal3Check
                {
                    Time = at,
                    Zero = zero,
                    Span = span,
                    ZeroStandardDeviation = zeroDeviation ?? 0,
                    SpanStandardDeviation = spanDeviation ?? 0,
                };
            return RecordAsync("tests", check with { Channel = channel, FullScale = fullScale });
        });

    public Task<IActionResult> OnPostTableAsync(
        string type,
        string? time,
        Channel channel,
        double? fullScale,
        double? limitValue,
        double? zeroDeviation,
        double? spanDeviation,
        IFormFile table
    ) =>
        AttemptAsync(() =>
        {
            var about = PublicApi.Query(
                ("name", table.FileName),
                ("type", type),
                ("time", time),
                ("channel", OstwaldJson.NameOf(channel)),
                ("fullScale", fullScale),
                ("limitValue", limitValue),
                ("zeroStandardDeviation", zeroDeviation),
                ("spanStandardDeviation", spanDeviation)
            );
            return RecordAsync($"tests/table{about}", table);
        });

    public Task<IActionResult> OnPostFunctionAsync(string time, Channel channel, double slope, double intercept) =>
        AttemptAsync(() =>
            RecordAsync(
                "tests",
                new StatedCalibration
                {
                    Time = PlantTime.Parse(time),
                    Channel = channel,
                    Slope = slope,
                    Intercept = intercept,
                }
            )
        );

    public Task<IActionResult> OnPostAnalyserAsync(
        string analyser,
        Channel channel,
        string time,
        string? make,
        double? fullScale
    ) =>
        ChangeAsync(
            () =>
                Api.PostAsync(
                    $"{PlantRoute}/analysers",
                    new Analyser
                    {
                        Id = analyser,
                        Channel = channel,
                        Installed = PlantTime.Parse(time),
                        Model = make,
                        FullScale = fullScale,
                    }
                ),
            "The analyser is registered."
        );

    public Task<IActionResult> OnPostWithdrawAsync(string test, string reason) =>
        ChangeAsync(
            () => Api.DeleteAsync($"{PlantRoute}/tests{PublicApi.Query(("test", test), ("reason", reason))}"),
            "The test is withdrawn. It stays in the history."
        );

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        (Schedule, Tests) = (
            await Api.GetAsync<QualitySchedule>($"{PlantRoute}/schedule"),
            (await Api.GetAsync<TestResults>($"{PlantRoute}/tests")).Tests
        );
    }

    private async Task<IActionResult> RecordAsync(string route, object body)
    {
        var tests = (await Api.SendAsync<TestReceipt>(HttpMethod.Post, $"{PlantRoute}/{route}", body)).Tests;
        return Done(
            $"Recorded: {tests.Count}. Passed: {tests.Count(test => test.Verdict == Verdict.Pass)}. Failed: {tests.Count(test => test.Verdict == Verdict.Fail)}."
        );
    }
}
