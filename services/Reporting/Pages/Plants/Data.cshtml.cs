using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Hours;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages.Plants;

[RequestSizeLimit(UploadBytes)]
[RequestFormLimits(MultipartBodyLengthLimit = UploadBytes)]
public sealed class DataModel : PlantPage
{
    public const int PreviewHours = 6;
    public const int HashDigitsShown = 16;

    private const long UploadBytes = 256 << 20;

    public List<ImportPreview> Previews { get; } = [];

    public IReadOnlyList<OriginalFile> Files { get; private set; } = [];

    public IReadOnlyList<Invalidation> Invalidations { get; private set; } = [];

    public IEnumerable<Channel> Channels { get; private set; } = [];

    public Task<IActionResult> OnPostPreviewAsync(List<IFormFile> exports, bool partial) =>
        ShowAsync(async () =>
        {
            RequireAFile(exports);
            foreach (var export in exports)
            {
                var query = PublicApi.Query(("name", export.FileName), ("partial", partial));
                var route = $"{PlantRoute}/readings/preview{query}";
                var preview = await Api.SendAsync<ImportPreview>(HttpMethod.Post, route, export);
                Previews.Add(preview);
            }
        });

    public Task<IActionResult> OnPostImportAsync(List<IFormFile> exports, bool partial, bool replace, string? reason) =>
        AttemptAsync(async () =>
        {
            RequireAFile(exports);
            var reports = new List<ImportReport>();
            foreach (var export in exports)
            {
                var query = PublicApi.Query(
                    ("name", export.FileName),
                    ("partial", partial),
                    ("replace", replace),
                    ("reason", reason)
                );
                var report = await Api.SendAsync<ImportReport>(
                    HttpMethod.Post,
                    $"{PlantRoute}/readings{query}",
                    export
                );
                reports.Add(report);
            }

            var changed = reports.Sum(report => report.ChangedHours);
            var replaced = reports.Sum(report => report.ReplacedValues);
            return Done($"Files read: {reports.Count}. Hours changed: {changed:N0}. Values replaced: {replaced:N0}.");
        });

    public Task<IActionResult> OnPostRereadAsync(string sha256, string reason) =>
        ChangeAsync(
            () =>
                Api.PostAsync(
                    $"{PlantRoute}/files/{Uri.EscapeDataString(sha256)}/reread{PublicApi.Query(("reason", reason))}"
                ),
            "The file has been read by today's reader."
        );

    public Task<IActionResult> OnPostInvalidateAsync(string from, string to, Channel? channel, string cause) =>
        AttemptAsync(async () =>
        {
            Channel[]? channels = channel is null ? null : [channel.Value];
            var request = new InvalidationRequest(PlantTime.Parse(from), PlantTime.Parse(to), cause, channels);
            await Api.PostAsync($"{PlantRoute}/invalidations", request);
            return Done("The readings now count as missing.");
        });

    public Task<IActionResult> OnPostLiftAsync(string invalidation, string why) =>
        AttemptAsync(async () =>
        {
            var query = PublicApi.Query(("reason", why));
            await Api.DeleteAsync($"{PlantRoute}/invalidations/{Uri.EscapeDataString(invalidation)}{query}");
            return Done("The readings count again.");
        });

    public Task<IActionResult> OnPostWithdrawAsync(string sha256, string mistake) =>
        AttemptAsync(async () =>
        {
            var route = $"{PlantRoute}/files/{Uri.EscapeDataString(sha256)}{PublicApi.Query(("reason", mistake))}";
            var report = await Api.SendAsync<WithdrawalReport>(HttpMethod.Delete, route, body: null);
            return Done(
                $"The file is withdrawn. Hours removed: {report.RemovedHours:N0}. Days "
                    + $"changed: {report.ChangedDays:N0}."
            );
        });

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Files = await Api.GetAsync<List<OriginalFile>>($"{PlantRoute}/files");
        Invalidations = await Api.GetAsync<List<Invalidation>>($"{PlantRoute}/invalidations");
        var mapping = await Api.GetAsync<Mapping>($"{PlantRoute}/mapping");
        Channels = mapping.Readings.Channels.Keys.Order();
    }

    private static void RequireAFile(List<IFormFile> exports)
    {
        if (exports.Count == 0)
        {
            throw BadInputException.At("exports", "Choose a file first.");
        }
    }
}
