using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages.Plants;

public sealed class QualityModel : PlantPage
{
    public static IReadOnlyList<Channel> AnalyserChannels { get; } =
    [Channel.N2o, Channel.Flow, Channel.BackupN2o, Channel.BackupFlow];

    /// <summary>The types of test that can be uploaded as a table.</summary>
    public static IReadOnlyList<string> TableTypes { get; } =
    ["qal2", "ast", "rata", "gasAudit", "linearity", "stratification", "drift", "qal3"];

    public QualitySchedule Schedule { get; private set; } = null!;

    public IReadOnlyList<TestResult> Tests { get; private set; } = [];

    /// <summary>For the analysers in service, the earliest first.</summary>
    public IEnumerable<(AnalyserStatus Analyser, DueTest Test)> DueTests =>
        Schedule
            .Analysers.Where(analyser => analyser.Replaced is null)
            .SelectMany(analyser => analyser.Due.Select(test => (Analyser: analyser, Test: test)))
            .OrderBy(due => due.Test.Due ?? DateTimeOffset.MaxValue);

    public static string ToneOf(Verdict? verdict) =>
        verdict switch
        {
            Verdict.Pass => "good",
            Verdict.Fail => "bad",
            _ => "",
        };

    public static string CriteriaOf(TestResult test) =>
        string.Join("; ", test.Criteria.Select(AgainstLimit).Concat(test.Remarks));

    public Task<IActionResult> OnPostCheckAsync(
        string time,
        Channel channel,
        double? fullScale,
        CheckPoint zero,
        CheckPoint span,
        double? zeroStandardDeviation,
        double? spanStandardDeviation
    ) =>
        AttemptAsync(() =>
        {
            var at = PlantTime.Parse(time);
            var isDriftCheck = zeroStandardDeviation is null && spanStandardDeviation is null;
            QualityTest check = isDriftCheck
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
                    ZeroStandardDeviation = zeroStandardDeviation ?? 0,
                    SpanStandardDeviation = spanStandardDeviation ?? 0,
                };
            return RecordAsync("tests", check with { Channel = channel, FullScale = fullScale });
        });

    public Task<IActionResult> OnPostTableAsync(
        string type,
        string? time,
        Channel channel,
        double? fullScale,
        double? limitValue,
        double? zeroStandardDeviation,
        double? spanStandardDeviation,
        double? errorPercent,
        IFormFile table
    ) =>
        AttemptAsync(() =>
        {
            var query = PublicApi.Query(
                ("name", table.FileName),
                ("type", type),
                ("time", time),
                ("channel", OstwaldJson.NameOf(channel)),
                ("fullScale", fullScale),
                ("limitValue", limitValue),
                ("errorPercent", errorPercent),
                ("zeroStandardDeviation", zeroStandardDeviation),
                ("spanStandardDeviation", spanStandardDeviation)
            );
            return RecordAsync($"tests/table{query}", table);
        });

    public Task<IActionResult> OnPostFunctionAsync(string time, Channel channel, double slope, double intercept) =>
        AttemptAsync(() =>
        {
            var function = new StatedCalibration
            {
                Time = PlantTime.Parse(time),
                Channel = channel,
                Slope = slope,
                Intercept = intercept,
            };
            return RecordAsync("tests", function);
        });

    public Task<IActionResult> OnPostAnalyserAsync(
        string analyser,
        Channel channel,
        string time,
        string? make,
        string? serialNumber,
        double? fullScale
    ) =>
        AttemptAsync(async () =>
        {
            var installed = new Analyser
            {
                Id = analyser,
                Channel = channel,
                Installed = PlantTime.Parse(time),
                Model = make,
                SerialNumber = serialNumber,
                FullScale = fullScale,
            };
            await Api.PostAsync($"{PlantRoute}/analysers", installed);
            return Done("The analyser is registered.");
        });

    public Task<IActionResult> OnPostWithdrawAsync(string test, string reason) =>
        ChangeAsync(
            () => Api.DeleteAsync($"{PlantRoute}/tests{PublicApi.Query(("test", test), ("reason", reason))}"),
            "The test is withdrawn. It stays in the history."
        );

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Schedule = await Api.GetAsync<QualitySchedule>($"{PlantRoute}/schedule");
        var results = await Api.GetAsync<TestResults>($"{PlantRoute}/tests");
        Tests = results.Tests;
    }

    private static string AgainstLimit(Criterion criterion)
    {
        var text = $"{criterion.Name} {criterion.Value:#,0.##} / {criterion.Limit:#,0.##}";
        return criterion.Met ? text : $"{text} (missed)";
    }

    private async Task<IActionResult> RecordAsync(string route, object body)
    {
        var receipt = await Api.SendAsync<TestReceipt>(HttpMethod.Post, $"{PlantRoute}/{route}", body);
        var passed = receipt.Tests.Count(test => test.Verdict == Verdict.Pass);
        var failed = receipt.Tests.Count(test => test.Verdict == Verdict.Fail);
        return Done($"Recorded: {receipt.Tests.Count}. Passed: {passed}. Failed: {failed}.");
    }
}
