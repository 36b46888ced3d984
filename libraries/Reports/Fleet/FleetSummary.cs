using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Reports.Spreadsheets;
using Ostwald.Tables;

namespace Ostwald.Reports.Fleet;

/// <summary>A row for each plant and vintage: what was calculated, beside what was signed.</summary>
public sealed class FleetSummary(IReadOnlyList<PlantResult> results, IReadOnlyList<SignedStatement> statements)
{
    private static readonly string[] Headers =
    [
        "plant",
        "name",
        "methodology",
        "synthetic",
        "vintage",
        "calculatedTonnesCo2e",
        "provisionalTonnesCo2e",
        "verifiedTonnesCo2e",
        "restatementPendingTonnesCo2e",
    ];

    public string AsCsv() => Csv.Of(Headers, Rows());

    public async Task<byte[]> AsXlsxAsync(CancellationToken cancel)
    {
        var sheet = new Sheet("Fleet", lineWidths: [20, 36, 18, 10, 10, 24, 24, 24, 32]);
        sheet.Lines.Add(Entry.Headers(Headers));
        sheet.Lines.AddRange(Rows().Select(row => Array.ConvertAll(row, EntryOf)));
        using var file = new MemoryStream();
        await Xlsx.WriteAsync(file, [sheet], cancel);
        return file.ToArray();
    }

    private static Entry EntryOf(object? cell) =>
        cell switch
        {
            double tonnes => new Entry(Look.Quantity, Number: tonnes),
            int or long => new Entry(Look.Whole, Number: Convert.ToDouble(cell, null)),
            bool flag => flag ? "yes" : "no",
            _ => (string?)cell,
        };

    private IEnumerable<object?[]> Rows() =>
        results.OrderBy(result => result.Plant, StringComparer.Ordinal).SelectMany(RowsOf);

    private IEnumerable<object?[]> RowsOf(PlantResult result) =>
        VintageTonnes
            .Of(result, statements.Where(signed => signed.Statement.Plant == result.Plant))
            .Select(tonnes =>
                new object?[]
                {
                    result.Plant,
                    result.Name,
                    result.Methodology,
                    result.Synthetic,
                    tonnes.Vintage,
                    tonnes.Calculated,
                    tonnes.Provisional,
                    tonnes.Verified,
                    tonnes.RestatementPending,
                }
            );
}
