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
    public const int FilesShown = 200;

    private const long UploadBytes = 256 << 20;

    public List<ImportPreview> Previews { get; } = [];

    public IReadOnlyList<OriginalFile> Files { get; private set; } = [];

    public IReadOnlyList<Invalidation> Invalidations { get; private set; } = [];

    public IEnumerable<Channel> Channels { get; private set; } = [];

    public Task<IActionResult> OnPostPreviewAsync(List<IFormFile> exports, bool partial) =>
        ShowAsync(async () =>
        {
            foreach (var export in Chosen(exports))
            {
                Previews.Add(
                    await Api.SendAsync<ImportPreview>(
                        HttpMethod.Post,
                        $"{PlantRoute}/readings/preview{PublicApi.Query(("name", export.FileName), ("partial", partial))}",
                        export
                    )
                );
            }
        });

    public Task<IActionResult> OnPostImportAsync(List<IFormFile> exports, bool partial, bool replace, string? reason) =>
        AttemptAsync(async () =>
        {
            var reports = new List<ImportReport>();
            foreach (var export in Chosen(exports))
            {
                reports.Add(
                    await Api.SendAsync<ImportReport>(
                        HttpMethod.Post,
                        $"{PlantRoute}/readings{PublicApi.Query(("name", export.FileName), ("partial", partial), ("replace", replace), ("reason", reason))}",
                        export
                    )
                );
            }

            return Done(
                $"Files read: {reports.Count}. Hours changed: {reports.Sum(report => report.ChangedHours):N0}. Values replaced: {reports.Sum(report => report.ReplacedValues):N0}."
            );
        });

    public Task<IActionResult> OnPostProductionAsync(IFormFile log, string? correction) =>
        ChangeAsync(
            () =>
                Api.PostAsync(
                    $"{PlantRoute}/production{PublicApi.Query(("name", log.FileName), ("replace", correction is not null), ("reason", correction))}",
                    log
                ),
            "The production log is imported."
        );

    public Task<IActionResult> OnPostDayAsync(ProductionDay day, string? correction) =>
        ChangeAsync(
            () =>
                Api.PostAsync(
                    $"{PlantRoute}/production/days{PublicApi.Query(("replace", correction is not null), ("reason", correction))}",
                    new[] { day }
                ),
            "The day is saved."
        );

    public Task<IActionResult> OnPostInvalidateAsync(string from, string to, Channel? channel, string cause) =>
        ChangeAsync(
            () =>
                Api.PostAsync(
                    $"{PlantRoute}/invalidations",
                    new InvalidationRequest(
                        PlantTime.Parse(from),
                        PlantTime.Parse(to),
                        cause,
                        channel is { } only ? [only] : null
                    )
                ),
            "The readings now count as missing."
        );

    public Task<IActionResult> OnPostLiftAsync(string invalidation, string why) =>
        ChangeAsync(
            () =>
                Api.DeleteAsync(
                    $"{PlantRoute}/invalidations/{Uri.EscapeDataString(invalidation)}{PublicApi.Query(("reason", why))}"
                ),
            "The readings count again."
        );

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        (Files, Invalidations) = (
            await Api.GetAsync<List<OriginalFile>>($"{PlantRoute}/files"),
            await Api.GetAsync<List<Invalidation>>($"{PlantRoute}/invalidations")
        );
        Channels = (await Api.GetAsync<Mapping>($"{PlantRoute}/mapping")).Readings.Channels.Keys.Order();
    }

    private static List<IFormFile> Chosen(List<IFormFile> exports) =>
        exports.Count > 0 ? exports : throw new BadInputException("Choose a file first.");
}
