using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Quality.Verdicts;

/// <summary>
/// EN 14181 QAL3: a Shewhart chart, and CUSUM charts for drift and precision. An adjustment starts the sums afresh.
/// </summary>
public static class ControlCharts
{
    // Multiples of s_AMS, and for precision of its square. In a CUSUM chart h is the limit, and k the allowance.
    private const double ShewhartLimit = 2;
    private const double DriftH = 2.85;
    private const double DriftK = 0.501;
    private const double PrecisionH = 6.90;
    private const double PrecisionK = 1.85;

    public static TestResult Judge(Qal3Check check, Qal3Result? previous)
    {
        BadInputException.Unless(
            check.Zero is not null && check.Span is not null,
            "",
            "A QAL3 check needs both 'zero' and 'span'."
        );
        BadInputException.Unless(
            check.ZeroStandardDeviation > 0 && check.SpanStandardDeviation > 0,
            "zeroStandardDeviation",
            "s_AMS must be above 0 at zero and at span: the charts' limits are multiples of it (EN 14181)."
        );
        var previousCheck = previous?.Test as Qal3Check;
        var zeroBefore = WasAdjusted(previousCheck?.Zero) ? null : previous?.Zero;
        var spanBefore = WasAdjusted(previousCheck?.Span) ? null : previous?.Span;
        var zero = Next(check.Zero, check.ZeroStandardDeviation, zeroBefore);
        var span = Next(check.Span, check.SpanStandardDeviation, spanBefore);
        return new Qal3Result(zero, span).JudgedBy([
            .. Criteria("zero", zero, check.ZeroStandardDeviation),
            .. Criteria("span", span, check.SpanStandardDeviation),
        ]);
    }

    private static bool WasAdjusted(CheckPoint? point) => point?.AsLeft is { } asLeft && asLeft != point.AsFound;

    private static ChartPoint Next(CheckPoint point, double deviation, ChartPoint? before)
    {
        before ??= new ChartPoint(0, 0, 0, 0);
        var difference = point.AsFound - point.Reference;
        var step = difference - before.Difference;
        return new ChartPoint(
            difference,
            DriftUpSum: Math.Max(0, before.DriftUpSum + difference - (DriftK * deviation)),
            DriftDownSum: Math.Max(0, before.DriftDownSum - difference - (DriftK * deviation)),
            PrecisionSum: Math.Max(0, before.PrecisionSum + (step * step / 2) - (PrecisionK * deviation * deviation))
        );
    }

    private static Criterion[] Criteria(string at, ChartPoint point, double deviation) =>
        [
            Judgement.AtMost($"{at} Shewhart", Math.Abs(point.Difference), ShewhartLimit * deviation),
            Judgement.AtMost($"{at} CUSUM drift", Math.Max(point.DriftUpSum, point.DriftDownSum), DriftH * deviation),
            Judgement.AtMost($"{at} CUSUM precision", point.PrecisionSum, PrecisionH * deviation * deviation),
        ];
}
