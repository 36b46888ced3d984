using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Crediting;
using Ostwald.Reports.Documents;
using static Ostwald.Reports.Readable;
using static Ostwald.Reports.Shown;

namespace Ostwald.Reports.Monitoring.Chapters;

/// <summary>The monitoring system: each instrument, its calibration function, and how long that is valid.</summary>
internal static class InstrumentsChapter
{
    public static Block[] Of(PlantEvidence evidence, ReportScope scope)
    {
        var ledger = evidence.Ledger;
        var analysers = evidence
            .Inputs.Schedule(scope.Span.To)
            .Analysers.Where(status => Served(status, ledger, scope.Span));
        var functions = ledger.Quality.Functions.Where(function =>
            scope.Span.Overlaps(
                new Period(function.From ?? DateTimeOffset.MinValue, function.To ?? DateTimeOffset.MaxValue)
            )
        );
        var instruments = ledger.Plant.Project?.Instruments ?? [];
        return
        [
            new Heading("The monitoring system", IsChapter: true),
            new Paragraph($"Quality assurance plan: {OrMissing(ledger.Plant.QualityAssurancePlan)}."),
            new Heading("Analysers"),
            new Table(
                ["Measures", "Analyser", "Model", "Serial number", "Installed", "QAL1 certificate", "Next tests due"],
                [.. analysers.Select(AnalyserRow)]
            ),
            new Heading("Calibration functions"),
            Table.Of(
                ["Measures", "From test", ">Slope", ">Intercept", ">Valid up to", "In force from", "Until"],
                functions.Select(FunctionRow),
                $"{Missing}: no calibration function is recorded for this time."
            ),
            new Heading("Other instruments"),
            Table.Of(
                ["Measures", "Model", "Serial number", "Calibrated", "Valid until"],
                instruments.Select(instrument => InstrumentRow(instrument, ledger, scope.Span)),
                $"{Missing}: no other instrument is entered."
            ),
        ];
    }

    private static bool Served(AnalyserStatus status, Ledger ledger, Period span)
    {
        var from = status.Analyser is null
            ? DateTimeOffset.MinValue
            : ledger.Operation.Clock.Resolve(status.Analyser.Installed);
        return span.Overlaps(new Period(from, status.Replaced ?? DateTimeOffset.MaxValue));
    }

    private static string[] AnalyserRow(AnalyserStatus status)
    {
        var analyser = status.Analyser;
        var validity = analyser?.Qal1?.ValidUntil is { } last ? $", valid until {last:O}" : "";
        var due = status.Due.Select(test => $"{Words(test.Type)} {Date(test.Due)}{(test.Overdue ? ", overdue" : "")}");
        return
        [
            Words(status.Channel),
            OrMissing(analyser?.Id),
            OrMissing(analyser?.Model),
            OrMissing(analyser?.SerialNumber),
            analyser is null ? Missing : $"{analyser.Installed.Local:yyyy-MM-dd}",
            analyser?.Qal1 is { } qal1 ? $"{qal1.Certificate}, {qal1.Issuer}{validity}" : Missing,
            status.Replaced is { } replaced
                ? $"Replaced {Date(replaced)}"
                : string.Join("; ", due.DefaultIfEmpty(Absent)),
        ];
    }

    private static string[] FunctionRow(CalibrationFunction function) =>
        [
            Words(function.Channel),
            function.Test,
            $"{function.Slope:G6}",
            $"{function.Intercept:G6}",
            Number(function.ValidUpTo, 1),
            function.From is null ? "the first reading" : Time(function.From),
            function.To is null ? "the next function" : Time(function.To),
        ];

    private static string[] InstrumentRow(Instrument instrument, Ledger ledger, Period span)
    {
        var hasLapsed =
            instrument.ValidUntil is { } last
            && last < DateOnly.FromDateTime(ledger.Operation.Clock.At(span.To.AddTicks(-1)).DateTime);
        return
        [
            instrument.Measures,
            OrMissing(instrument.Model),
            OrMissing(instrument.SerialNumber),
            OrMissing(instrument.Calibrated?.ToString("O", null)),
            OrMissing(instrument.ValidUntil?.ToString("O", null)) + (hasLapsed ? ", before this time ended" : ""),
        ];
    }
}
